import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { PythonDependencies, RPackage } from '../../../config/dependencies.js';
import { editionOf, type AppSpec, type Manifest } from '../../../config/manifest.js';
import { sourceIdentity } from '../../../packages/source-identity.js';
import { digestOf, isFile } from '../../../system/files.js';
import { baseImageOf } from './base-image.js';

/** All that goes into a generated image. An author's text is data in it, never a command. */
export interface Recipe {
  /** The name to build it under. It changes whenever the image would. */
  name: string;
  base: string;
  /** The files of the build context, by name. */
  files: Record<string, string>;
  /** Packages and repositories on this computer, to copy to `local/<index>/`. */
  locals: LocalInput[];
}

export interface LocalInput {
  path: string;
  kind: 'r-package' | 'python-package' | 'repository';
}

type TakeLocal = (input: LocalInput) => string;

const BUILD_FOLDER = '/opt/shinydesk/build';
const SCRIPTS = {
  r: ['container/install-system-packages.sh', 'container/install-packages.R', 'launch.R'],
  python: ['container/install-system-packages.sh', 'launch.py'],
};

export function recipeFor(
  app: AppSpec,
  manifest: Manifest,
  platform: string,
  resources: string,
): Recipe {
  const { dependencies } = app;
  const locals: LocalInput[] = [];
  const take: TakeLocal = (input) =>
    `${BUILD_FOLDER}/local/${locals.push(input) - 1}/${localName(input)}`;
  const read = (name: string) => fs.readFileSync(path.join(resources, name), 'utf8');
  const repositories = dependencies.repositories.map((url) => repository(url, take));

  const files = {
    Dockerfile: read(`container/${app.language}.Dockerfile`),
    ...Object.fromEntries(SCRIPTS[app.language].map((name) => [path.basename(name), read(name)])),
    ...Object.fromEntries(launchFiles(app.language, resources).map((name) => [name, read(name)])),
    'system-packages.txt': lines(systemPackages(app, manifest)),
    ...(dependencies.language === 'r'
      ? {
          'repositories.txt': lines(repositories),
          'packages.dcf': dependencies.packages.map((each) => rRecord(each, take)).join('\n'),
        }
      : { 'requirements.txt': requirements(dependencies, repositories, take) }),
  };

  const { image: base, version } = baseImageOf(app, manifest.config);
  // A repository counts by its address alone, on disk as on the web.
  const stamps = locals.map((input) =>
    input.kind === 'repository' ? input.path : identityOf(input, editionOf(manifest)),
  );
  const hash = digestOf(JSON.stringify([base, platform, files, stamps])).slice(0, 16);
  const tag = `${(manifest.config.container.tag ?? version).slice(0, 100)}-${hash}`;
  const owner = manifest.isSuite ? `${manifest.slug}-${app.id}` : manifest.slug;
  return { name: `localhost/shinydesk/${repositoryName(owner)}:${tag}`, base, files, locals };
}

/** What a launch script loads, by the paths at which it looks. */
function launchFiles(language: AppSpec['language'], resources: string): string[] {
  const folder = `launch/${language}`;
  return fs
    .readdirSync(path.join(resources, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => !name.includes('__pycache__') && isFile(path.join(resources, folder, name)))
    .map((name) => `${folder}/${name.replaceAll(path.sep, '/')}`)
    .sort();
}

/** pip reads a wheel's file name, so that is kept as far as it is safe. */
export const localName = (input: LocalInput): string =>
  path.basename(input.path).replaceAll(/[^\w.+-]/g, '_') || 'root';

const repositoryName = (text: string) =>
  (
    text
      .toLowerCase()
      .slice(0, 100)
      .match(/[a-z\d]+/g) ?? ['app']
  ).join('-');

const lines = (entries: string[]) =>
  entries.map((entry) => `${entry.replaceAll(/[\r\n]/g, ' ')}\n`).join('');

function identityOf(input: LocalInput, appVersion: string): unknown {
  const parts =
    input.kind === 'python-package' && fs.statSync(input.path).isDirectory()
      ? fs.readdirSync(input.path, { recursive: true, encoding: 'utf8' }).filter(isPythonSource)
      : [''];
  return parts
    .sort()
    .map((part) =>
      sourceIdentity({ kind: 'local', path: path.join(input.path, part) }, appVersion),
    );
}

const isPythonSource = (name: string) => /\.(?:py|toml|cfg)$/.test(name);

function systemPackages({ dependencies }: AppSpec, { config }: Manifest): string[] {
  const needsGit =
    dependencies.language === 'python' &&
    dependencies.packages.some(({ requirement }) => requirement.includes('git+'));
  const all = [
    ...(config.dependencies.system_packages ?? []),
    ...(dependencies.pandoc ? ['pandoc'] : []),
    ...(needsGit ? ['git'] : []),
  ];
  return [...new Set(all)].sort();
}

const repository = (url: string, take: TakeLocal) =>
  url.startsWith('file:')
    ? `file://${take({ path: fileURLToPath(url), kind: 'repository' })}`
    : url;

function requirements(needs: PythonDependencies, indexes: string[], take: TakeLocal): string {
  const [first, ...others] = indexes;
  const extras = [...others, ...needs.extraIndexes.map((url) => repository(url, take))];
  const inImage = (url: string) =>
    `file://${take({ path: fileURLToPath(url), kind: 'python-package' })}`;
  return lines([
    ...(first ? [`--index-url ${first}`] : []),
    ...extras.map((url) => `--extra-index-url ${url}`),
    // pip passes over a plain-http index unless it is told to trust it.
    ...[...indexes, ...extras]
      .filter((url) => url.startsWith('http:'))
      .map((url) => `--trusted-host ${new URL(url).host}`),
    ...needs.packages.map(({ requirement }) => requirement.replace(/(?<!\+)file:\/\/\S+/, inImage)),
  ]);
}

function rRecord({ source, ...wanted }: RPackage, take: TakeLocal): string {
  const fields: Record<string, string | undefined> = {
    Name: wanted.name,
    Minimum: wanted.minimumVersion,
    Exact: wanted.exactVersion,
    Optional: wanted.optional ? 'yes' : undefined,
  };
  if (source?.kind === 'url') fields.Archive = source.url;
  if (source?.kind === 'local') fields.Path = take({ path: source.path, kind: 'r-package' });
  if (source?.kind === 'bioconductor') fields.Bioconductor = source.release ?? 'matching';
  if (source?.kind === 'github') {
    fields.Archive = `https://github.com/${source.repo}/archive/${source.ref ?? 'HEAD'}.tar.gz`;
    fields.Subdir = source.subdir;
  }
  return lines(Object.entries(fields).flatMap(([key, value]) => (value ? `${key}: ${value}` : [])));
}
