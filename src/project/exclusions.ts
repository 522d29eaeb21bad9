import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import { isInside } from '../system/folders.js';
import { isSecret } from './secret-files.js';

/** Lies in each folder that `export` has filled. */
export const EXPORT_MARKER = '.shinydesk-export.json';
/** Starts the name of each folder in which `export` works. */
export const EXPORT_WORK_PREFIX = '.shinydesk-partial-';

export const LEFT_OUT_REASONS = {
  secret: 'it may hold secrets',
  excluded: 'app.exclude names it',
  development: 'only development needs it',
  'earlier-export': 'it is an export',
  'outside-link': 'it is a link that leads outside the app',
  'broken-link': 'it is a link that leads nowhere, or in a circle',
  special: 'it is neither a file nor a folder',
};

export type LeftOutReason = keyof typeof LEFT_OUT_REASONS;

/** `path` is relative to the walked folder, with forward slashes. `source` is the real file. */
export type WalkEntry =
  | { kind: 'file' | 'folder'; path: string; source: string; stats: fs.Stats }
  | { kind: 'left-out'; path: string; reason: LeftOutReason };

export interface ExclusionRules {
  /** The folder of the config file. Globs start from it, and no link may leave it. */
  root: string;
  /** `app.exclude`. A glob that starts with `!` keeps what would be left out. */
  exclude: string[];
}

const DEVELOPMENT =
  /(?:^|\/)(?:\.(?:git|hg|svn|venv|tox|rproj\.user|rhistory|rdata|ds_store|ipynb_checkpoints|(?:mypy|pytest|ruff)_cache)|__pycache__|rsconnect(?:-python)?|renv\/(?:library|staging|sandbox|python)|packrat\/lib[^/]*)$/i;
const EDITORS =
  /(?:^|\/)(?:\.(?:idea|vscode|vs|positron|cursor|zed|fleet|spyproject|spyderproject|ropeproject|devcontainer|history|rapp\.history)|\.[^/]+\.sw[op]|[^/]+\.(?:code|sublime)-workspace)$/i;

/**
 * Goes through what gets shipped of `folder`, each folder before its content. A link within the
 * root counts as what it leads to. A folder that is left out is listed, and not entered.
 */
export function* walkShipped(folder: string, rules: ExclusionRules): Generator<WalkEntry> {
  const root = fs.realpathSync(rules.root);
  const reasonFor = judge(root, rules.exclude);

  function* walk(here: string, prefix: string, above: string[]): Generator<WalkEntry> {
    for (const entry of fs.readdirSync(here, { withFileTypes: true })) {
      if (entry.name.startsWith(EXPORT_WORK_PREFIX)) continue;
      const relative = prefix + entry.name;
      const place = path.join(here, entry.name);
      const source = entry.isSymbolicLink() ? targetOf(place) : place;
      const stats = fs.lstatSync(source ?? place);
      let reason = reasonFor(place, stats);
      if (entry.isSymbolicLink()) reason ??= linkReason(source, above);
      if (reason || !source) {
        yield { kind: 'left-out', path: relative, reason: reason ?? 'broken-link' };
      } else if (stats.isDirectory()) {
        yield { kind: 'folder', path: relative, source, stats };
        yield* walk(source, `${relative}/`, [...above, source]);
      } else if (stats.isFile()) {
        yield { kind: 'file', path: relative, source, stats };
      } else {
        yield { kind: 'left-out', path: relative, reason: 'special' };
      }
    }
  }

  // A link must not bring in, under another name, what is left out under its own.
  function linkReason(target: string | undefined, above: string[]): LeftOutReason | undefined {
    if (!target || above.some((parent) => isInside(target, parent) && isInside(root, target))) {
      return 'broken-link';
    }
    if (!isInside(root, target)) return 'outside-link';
    for (let step = target; step !== root; step = path.dirname(step)) {
      const reason = reasonFor(step, fs.statSync(step));
      if (reason) return reason;
    }
    return undefined;
  }

  const start = fs.realpathSync(folder);
  yield* walk(start, '', [start]);
}

/** Gives the reason, if any, for which one file or folder is left out. */
export function judge(root: string, exclude: string[]) {
  const isExcluded = matcher(exclude.filter((glob) => !glob.startsWith('!')));
  const isKept = matcher(
    exclude.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)),
  );
  return (file: string, stats: fs.Stats): LeftOutReason | undefined => {
    const relative = path.relative(root, file).split(path.sep).join('/');
    const holds = (name: string) => stats.isDirectory() && fs.existsSync(path.join(file, name));
    if (holds(EXPORT_MARKER)) return 'earlier-export';
    if (isKept(relative)) return undefined;
    if (isExcluded(relative)) return 'excluded';
    if (DEVELOPMENT.test(relative) || EDITORS.test(relative) || holds('pyvenv.cfg'))
      return 'development';
    return isSecret(path.basename(file), file, stats) ? 'secret' : undefined;
  };
}

/**
 * The rules for a folder that is shipped by itself, in or outside `root`. A glob that takes the
 * whole folder does not count there, since the config names that folder.
 */
export function rulesWithin(folder: string, { root, exclude }: ExclusionRules): ExclusionRules {
  const way = path.relative(root, folder).split(path.sep).filter(Boolean);
  const rebased = exclude.flatMap((typed) => {
    const sign = typed.startsWith('!') ? '!' : '';
    const parts = patternOf(typed.slice(sign.length)).split('/');
    const rests = remainders(parts, way).map((rest) => rest.join('/'));
    return rests.filter((rest) => /[^*/]/.test(rest)).map((rest) => `${sign}/${rest}`);
  });
  return { root: folder, exclude: rebased };
}

/** What may be left of a glob's parts once they have matched the names on a way. */
function remainders(parts: string[], way: string[]): string[][] {
  const [[part, ...rest], [name, ...onward]] = [parts, way];
  if (name === undefined) return [parts];
  if (!part) return [];
  if (part === '**') return [...remainders(parts, onward), ...remainders(rest, way)];
  const isMatch = part === name || picomatch.isMatch(name, part, { dot: true, nonegate: true });
  return isMatch ? remainders(rest, onward) : [];
}

/** As in .gitignore, a glob without a slash matches at any depth. */
function patternOf(typed: string): string {
  const glob = typed.replaceAll('\\', '/').replace(/\/+$/, '');
  return glob.includes('/') ? glob.replace(/^\.?\//, '') : glob && `**/${glob}`;
}

function matcher(globs: string[]): (relative: string) => boolean {
  const patterns = globs.map(patternOf).filter(Boolean);
  const matches = picomatch(patterns, { dot: true, nonegate: true });
  const literals = new Set(patterns);
  // A name such as "data (old)" is also meant literally.
  return (relative) =>
    matches(relative) ||
    literals.has(relative) ||
    literals.has(`**/${path.posix.basename(relative)}`);
}

function targetOf(link: string): string | undefined {
  try {
    return fs.realpathSync(link);
  } catch {
    return undefined;
  }
}
