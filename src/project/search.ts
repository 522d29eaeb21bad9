import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../system/failure.js';
import { digestOf, statOf } from '../system/files.js';
import { asideOf, FURTHEST_ASIDE } from './aside.js';
import { judge, type ExclusionRules } from './exclusions.js';
import { findStarts, guessStarts, isSource } from './find-starts.js';
import { peek, relativePath } from './forms/files.js';
import { ownFolder, type Guess, type Start } from './forms/form.js';
import { formOf } from './forms/index.js';

/** An app that the search came upon. */
export interface Candidate {
  start: Start;
  /** The folder in which it was found, from the project's. Empty for the project's own. */
  folder: string;
  /** Its entry from that folder, where the folder alone does not tell. */
  stated?: string;
  /** The lower, the more likely it is the project's own app. */
  rank: number;
}

const NEVER_SEARCHED = /^(?:\..*|renv|packrat|node_modules|site-packages|revdep|.*\.Rcheck)$/;
// Marks an environment or an installed R package.
const INSTALLED = new Set(['conda-meta', 'Meta']);

const RANK = { usual: 0, byContent: 1, launcher: 2, built: 3, aside: 4 };

/** Every app in a project, likeliest first. Each folder and file is looked at once. */
export function searchProject(top: string, rules: ExclusionRules, depth = Infinity): Candidate[] {
  const reasonFor = judge(rules.root, rules.exclude);
  const counts = (file: string) => {
    const stats = statOf(file);
    return stats !== undefined && !reasonFor(file, stats);
  };
  const found: Candidate[] = [];
  const folders = [{ dir: top, level: 0 }];
  for (const { dir, level } of folders) {
    const entries = attempt(() => fs.readdirSync(dir, { withFileTypes: true })) ?? [];
    const names = entries.map(({ name }) => name).sort();
    if (level > 0 && names.some((name) => INSTALLED.has(name))) continue;
    const search = { root: rules.root, names, isBelow: level > 0 };
    const folder = relativePath(top, dir);
    const usual = findStarts(dir, search);
    const sources = usual.filter(isSource);
    const starts = sources.length > 0 ? sources : usual;
    for (const start of starts.filter(isFirstOfItsLanguage)) found.push(candidate(start, folder));
    // What lies within an app is a part of it.
    if (starts.length > 0 && (level > 0 || sources.length > 0)) continue;
    for (const guess of guessStarts(dir, search)) {
      const file = path.join(dir, guess.stated);
      if (!statOf(file) || counts(file)) found.push(candidate(guess, folder));
    }
    if (level >= depth) continue;
    // Links are not followed: what they lead to is found under its own name, or is not shipped.
    const below = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
    for (const name of below.sort()) {
      const isPackageCode = name === 'R' && names.includes('NAMESPACE');
      if (isPackageCode || NEVER_SEARCHED.test(name) || !counts(path.join(dir, name))) continue;
      folders.push({ dir: path.join(dir, name), level: level + 1 });
    }
  }
  const aside = asideOf(found.map(entryOf));
  // A site is built from the source, wherever that lies.
  for (const [index, one] of found.entries())
    one.rank += RANK.aside * (isSource(one.start) ? aside[index]! : FURTHEST_ASIDE);
  return found.sort((a, b) => a.rank - b.rank);
}

/** Those of the best rank. Of several with the same code, the one nearest the top stands for all. */
export function rivalsAmong(candidates: Candidate[], top: string): Candidate[] {
  const seen = new Set<string>();
  return candidates.filter(({ rank, start }) => {
    if (rank !== candidates[0]?.rank) return false;
    const app = { dir: top, ...start };
    const files = formOf(app).requiredFiles(app);
    const code = files.map((name) => peek(path.join(ownFolder(app), name)));
    // A few lines that only load the real code may be the same in different apps.
    if (code.join('').length < 500) return true;
    const digest = digestOf(...code);
    return !seen.has(digest) && seen.add(digest);
  });
}

/** What `app.entry` or `--entry` takes to pick this app. */
export const entryOf = ({ folder, stated }: Candidate): string =>
  [folder, stated].filter(Boolean).join('/') || '.';

/** The start as seen from a folder further up. */
export function startBelow(start: Start, below: string): Start {
  if (start.dir) return start;
  const { folder: own = '', ...entry } = start.entry;
  const folder = path.posix.join(below, own).replace(/\/$/, '');
  return { ...start, entry: folder === '.' ? entry : { ...entry, folder } };
}

const isFirstOfItsLanguage = (start: Start, index: number, all: Start[]) =>
  all.findIndex(({ language }) => language === start.language) === index;

function candidate(found: Start & Partial<Guess>, folder: string): Candidate {
  const { stated, isLauncher, ...start } = found;
  const byContent = isLauncher ? RANK.launcher : RANK.byContent;
  const rank = isSource(start) ? (stated ? byContent : RANK.usual) : RANK.built;
  return { start: startBelow(start, folder), folder, stated, rank };
}
