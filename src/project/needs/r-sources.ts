import fs from 'node:fs';
import path from 'node:path';
import { asWarning, type Problem } from '../../config/problem.js';
import { readTextFile } from '../../config/text-file.js';
import { isFile, isFolder, statOf } from '../../system/files.js';
import { isReallyInside } from '../../system/folders.js';
import { judge, type ExclusionRules } from '../exclusions.js';
import { chunksOf } from './r-chunks.js';
import { RScript } from './r-script.js';

export const R_SOURCE = /\.(?:r|rmd|qmd)$/i;
const SOURCE_LIMIT_MB = 16;
const NEVER_SCANNED = /^(?:\..*|renv|packrat|rsconnect|node_modules|__pycache__)$/;
// Each marks a folder of other people's code: an environment or an exported site.
const FOREIGN_MARKS = new Set(['conda-meta', 'shinylive-sw.js']);

/** The code of an R file, or of each chunk of a document. */
export function readRSource(file: string, problems: Problem[]): RScript[] {
  const unread: Problem[] = [];
  const text = readTextFile(file, unread, SOURCE_LIMIT_MB) ?? '';
  for (const problem of unread)
    problems.push(
      asWarning({ ...problem, message: `Not scanned for packages. ${problem.message}` }),
    );
  if (/\.r$/i.test(file)) return [new RScript(text)];
  return chunksOf(text).map(({ code, line }) => new RScript(code, line));
}

/** The R files and documents below a folder, and the folders that hold an R package. */
export function listRSources(dir: string, rules: ExclusionRules) {
  const [folders, files, packages] = [[dir], [] as string[], new Set<string>()];
  const seen = new Set<string>();
  const reasonFor = judge(rules.root, rules.exclude);
  // A file of secrets is not shipped, but the app still loads it under "run".
  const counts = (file: string) => {
    const stats = statOf(file);
    return stats !== undefined && (reasonFor(file, stats) ?? 'secret') === 'secret';
  };
  for (const folder of folders) {
    const entries = listOnce(folder, seen);
    if (folder !== dir && entries.some(({ name }) => FOREIGN_MARKS.has(name))) continue;
    for (const entry of entries) {
      const { name } = entry;
      const file = path.join(folder, name);
      if (name === 'NAMESPACE') packages.add(folder);
      if (NEVER_SCANNED.test(name)) continue;
      const isLink = entry.isSymbolicLink();
      if (entry.isDirectory() || (isLink && isFolder(file) && isReallyInside(rules.root, file))) {
        if (counts(file)) folders.push(file);
      } else if (R_SOURCE.test(name) && (entry.isFile() || (isLink && isFile(file)))) {
        if (counts(file)) files.push(file);
      }
    }
  }
  return { files, packages };
}

/** Nothing for a folder that was visited before, or that cannot be read. */
function listOnce(folder: string, seen: Set<string>): fs.Dirent[] {
  try {
    const real = fs.realpathSync.native(folder);
    if (seen.has(real)) return [];
    seen.add(real);
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
