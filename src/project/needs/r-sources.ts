import fs from 'node:fs';
import path from 'node:path';
import type { RPackage } from '../../config/dependencies.js';
import { asWarning, type Problem } from '../../config/problem.js';
import { readTextFile } from '../../config/text-file.js';
import { isFile, isFolder, statOf } from '../../system/files.js';
import { isReallyInside } from '../../system/folders.js';
import { judge, type ExclusionRules } from '../exclusions.js';
import { chunksOf } from './r-chunks.js';
import { packagesInCode } from './r-code.js';

export interface ScanOptions extends ExclusionRules {
  problems: Problem[];
}

const SOURCE = /\.(?:r|rmd|qmd)$/i;
const SOURCE_LIMIT_MB = 16;
const NEVER_SCANNED = /^(?:\..*|renv|packrat|rsconnect|node_modules|__pycache__)$/;
// What these use, the author needs and the app's users do not.
const FOR_THE_AUTHOR = /^(?:tests|data-raw|vignettes|README\.[Rq]md)$/;
// Each marks a folder of other people's code: an environment, a package or an exported site.
const FOREIGN_MARKS = new Set(['conda-meta', 'NAMESPACE', 'shinylive-sw.js']);

/** The packages that the R files and documents below a folder name. */
export function scanRSources(dir: string, options: ScanOptions): RPackage[] {
  const found = new Map<string, RPackage>();
  for (const file of sourceFiles(dir, options)) {
    const unread: Problem[] = [];
    const text = readTextFile(file, unread, SOURCE_LIMIT_MB);
    if (text === undefined) {
      for (const problem of unread) {
        options.problems.push(
          asWarning({ ...problem, message: `Not scanned for packages. ${problem.message}` }),
        );
      }
      continue;
    }
    const pieces = /\.r$/i.test(file) ? [text] : chunksOf(text);
    for (const one of pieces.flatMap(packagesInCode)) {
      if (!one.optional || !found.has(one.name)) found.set(one.name, one);
    }
  }
  return [...found.values()];
}

function* sourceFiles(dir: string, options: ScanOptions): Generator<string> {
  const folders = [dir];
  const seen = new Set<string>();
  const reasonFor = judge(options.root, options.exclude);
  // A file of secrets is not shipped, but the app still loads it under "run".
  const counts = (file: string) => {
    const stats = statOf(file);
    return stats !== undefined && (reasonFor(file, stats) ?? 'secret') === 'secret';
  };
  for (const folder of folders) {
    const entries = entriesOf(folder, seen);
    const names = entries.map(({ name }) => name);
    const isTop = folder === dir;
    if (!isTop && names.some((name) => FOREIGN_MARKS.has(name))) continue;
    const isPackage = isTop && names.includes('NAMESPACE');
    for (const entry of entries) {
      const { name } = entry;
      const file = path.join(folder, name);
      if (NEVER_SCANNED.test(name)) continue;
      if ((isTop && FOR_THE_AUTHOR.test(name)) || (isPackage && name === 'dev')) continue;
      const isLink = entry.isSymbolicLink();
      if (entry.isDirectory() || (isLink && isFolder(file) && isReallyInside(options.root, file))) {
        if (counts(file)) folders.push(file);
      } else if (SOURCE.test(name) && (entry.isFile() || (isLink && isFile(file)))) {
        if (counts(file)) yield file;
      }
    }
  }
}

/** Nothing for a folder that was visited before, or that cannot be read. */
function entriesOf(folder: string, seen: Set<string>): fs.Dirent[] {
  try {
    const real = fs.realpathSync.native(folder);
    if (seen.has(real)) return [];
    seen.add(real);
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
