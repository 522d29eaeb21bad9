import path from 'node:path';
import { readTextFile } from '../../../config/text-file.js';
import { isFile, namesIn } from '../../../system/files.js';
import { importsOf } from './imports.js';
import { PACKAGES_OF_MODULE } from './known-packages.js';
import { STANDARD_LIBRARY } from './standard-library.js';
import { statementsOf } from './statements.js';

/** An import of something that is neither the project's nor Python's own. */
export interface OutsideImport {
  /** Each dotted name that the statement may stand for. */
  modules: string[];
  file: string;
  line: number;
  isOptional: boolean;
}

/** A sure import of one of the project's modules. */
export interface OwnImport {
  module: string;
  /** The folder from which its name starts. */
  home: string;
  isRelative: boolean;
  file: string;
  line: number;
}

const SOURCE_LIMIT_MB = 16;

/** Follows the imports from `entries` through the project's own modules, which lie in `roots`. */
export function reachableImports(entries: string[], roots: string[]) {
  const own: OwnImport[] = [];
  const outside: OutsideImport[] = [];
  const listings = new Map<string, Set<string>>();
  // By listing, since Python minds letter case also where the file system does not.
  const listing = (dir: string) =>
    listings.get(dir) ?? listings.set(dir, new Set(namesIn(dir))).get(dir)!;
  const holdsCode = (dir: string, depth = 2): boolean =>
    [...listing(dir)].some((name) => name.endsWith('.py')) ||
    (depth > 0 &&
      [...listing(dir)].slice(0, 20).some((name) => holdsCode(path.join(dir, name), depth - 1)));
  const holds = (dir: string, name: string) =>
    listing(dir).has(`${name}.py`) || (listing(dir).has(name) && isPackage(dir, name));
  // A mere folder that is called shiny or plotly does not hide the package.
  const isPackage = (dir: string, name: string) =>
    PACKAGES_OF_MODULE.has(name)
      ? name !== 'shiny' && listing(path.join(dir, name)).has('__init__.py')
      : holdsCode(path.join(dir, name));

  // A file that is first reached by an optional import is read again if a sure one leads to it.
  const seen = new Map<string, boolean>();
  const queue = entries.map((file) => ({ file, isOptional: false }));
  for (const { file, isOptional: isFileOptional } of queue) {
    if (seen.get(file) === false || seen.get(file) === isFileOptional) continue;
    seen.set(file, isFileOptional);
    const text = readTextFile(file, [], SOURCE_LIMIT_MB) ?? '';
    const source = /\.qmd$/i.test(file) ? pythonCellsOf(text) : text;
    for (const { module, names, line, ...found } of importsOf(statementsOf(source))) {
      const isOptional = isFileOptional || found.isOptional;
      const dots = /^\.*/.exec(module)![0].length;
      const parts = module.split('.').filter(Boolean);
      if (dots === 0 && STANDARD_LIBRARY.has(parts[0]!)) continue;
      const home =
        dots > 0
          ? path.resolve(file, '../'.repeat(dots))
          : roots.find((root) => holds(root, parts[0]!));
      if (home) {
        if (!isOptional) own.push({ module, home, isRelative: dots > 0, file, line });
        queue.push(...moduleFiles(home, parts, names).map((next) => ({ file: next, isOptional })));
      } else {
        const modules = [...names.map((name) => `${module}.${name}`), module];
        outside.push({ modules, file, line, isOptional });
      }
    }
  }
  return { outside, own, files: [...seen.keys()] };
}

/** A Quarto document with all but its Python cells blanked, so that each line keeps its number. */
function pythonCellsOf(document: string): string {
  let isInCell = false;
  const lines = document.split('\n').map((line) => {
    if (!line.startsWith('```')) return isInCell ? line : '';
    isInCell = /^`+ *\{python[ ,}]/.test(line);
    return '';
  });
  return lines.join('\n');
}

/** Importing `a.b` runs `a` too. */
function moduleFiles(home: string, parts: string[], names: string[]): string[] {
  const steps = parts.map((_, index) => parts.slice(0, index + 1));
  return [...steps, ...names.map((name) => [...parts, name])]
    .map((step) => path.join(home, ...step))
    .flatMap((place) => [`${place}.py`, path.join(place, '__init__.py')])
    .concat(parts.length === 0 ? path.join(home, '__init__.py') : [])
    .filter(isFile);
}
