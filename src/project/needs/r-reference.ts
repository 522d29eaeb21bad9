import type { RPackage, RPackageSource } from '../../config/dependencies.js';

// None of these lets a value start with "-", or hold a quote or a space.
export const R_NAME = /^[A-Za-z][A-Za-z\d.]*[A-Za-z\d]$/;
export const R_VERSION = /^\d+(?:[.-]\d+)*$/;
const GITHUB_REPO = /^[A-Za-z\d][\w-]*\/\w[\w.-]*$/;
const GIT_PATH = /^\w[\w./+-]*$/;
const ADDRESS = /^(?:https?|file):\/\/[^\s"'`\\\p{Cc}]+$/u;

export const REFERENCE_FORMS =
  'name, name (>= 1.2), name@1.2.3, user/repo@ref, bioc::name or url::https://.../name_1.0.tar.gz';

export const isAddress = (text: string): boolean => ADDRESS.test(text) && URL.canParse(text);

/** Reads a package as DESCRIPTION, remotes and pak spell it. `name=` in front renames a remote. */
export function parseRReference(typed: string): RPackage | undefined {
  if (typed.length > 2000) return undefined;
  const [, alias, kind, rest = ''] =
    /^(?:([A-Za-z\d.]+)=(?!=))?(?:([a-z]+)::)?(.*)$/s.exec(typed.trim()) ?? [];
  const found = parseKind(kind ?? (rest.includes('/') ? 'github' : 'cran'), rest);
  const named = found && { ...found, name: alias ?? found.name };
  return named && R_NAME.test(named.name) ? named : undefined;
}

export function gitHubSource(
  repo: string,
  ref?: string,
  subdir?: string,
): RPackageSource | undefined {
  const isSound = (part?: string) => !part || (GIT_PATH.test(part) && !part.includes('..'));
  if (!GITHUB_REPO.test(repo) || !isSound(ref) || !isSound(subdir)) return undefined;
  return { kind: 'github', repo, ...(ref && { ref }), ...(subdir && { subdir }) };
}

function parseKind(kind: string, text: string): RPackage | undefined {
  if (kind === 'cran') return fromRepository(text);
  if (kind === 'github') return fromGitHub(text);
  if (kind === 'bioc') {
    const [, release, name] = /^(?:(\d+\.\d+)\/|release\/)?([\w.]+)$/.exec(text) ?? [];
    return name
      ? { name, source: { kind: 'bioconductor', ...(release && { release }) } }
      : undefined;
  }
  if (kind !== 'url' || !isAddress(text)) return undefined;
  const name = /\/([A-Za-z\d.]+)_[\d.-]+\.(?:tar\.gz|tgz|zip)$/.exec(new URL(text).pathname)?.[1];
  return { name: name ?? '', source: { kind: 'url', url: text } };
}

function fromRepository(text: string): RPackage | undefined {
  const compact = text.replaceAll(/ ?([()@<>=]) ?/g, '$1');
  const [, name, wish = ''] = /^([\w.]+)(?:\((?=.*\)$)|$|(?=[@<>=]))(.*?)\)?$/.exec(compact) ?? [];
  if (!name) return undefined;
  if (wish === '') return { name };
  const [, relation = '', version = ''] = /^(@?>=?|@|==|<=?)(.*)$/.exec(wish) ?? [];
  if (!R_VERSION.test(version)) return undefined;
  if (relation.includes('>')) return { name, minimumVersion: version };
  // R's own installer ignores an upper bound too.
  return relation.includes('<') ? { name } : { name, exactVersion: version };
}

function fromGitHub(text: string): RPackage | undefined {
  const bare = text.replace(/^https:\/\/github\.com\//, '').replace(/(?:\.git)?\/?(?=@|$)/, '');
  const [, owner, repo = '', subdir, ref, pull] =
    /^([^/@#]+)\/([^/@#]+)(?:\/([^@#]+))?(?:@(.+)|#(\d+))?$/.exec(bare) ?? [];
  const source =
    owner && gitHubSource(`${owner}/${repo}`, pull ? `refs/pull/${pull}/head` : ref, subdir);
  if (!source) return undefined;
  // Many repositories keep the package in a folder with a generic name.
  const folder = subdir?.split('/').at(-1) ?? '';
  return { name: R_NAME.test(folder) && folder !== 'pkg' ? folder : repo, source };
}
