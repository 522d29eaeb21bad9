import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../../system/failure.js';
import { findFile, findName, isFile, namesIn, resolveTyped, statOf } from '../../system/files.js';
import { isInside, isReallyInside } from '../../system/folders.js';
import { ownFolder, type AppOf, type Search } from './form.js';

const CODE_LIMIT = 4 * 1024 * 1024;

export const relativePath = (from: string, to: string): string =>
  path.relative(from, to).split(path.sep).join('/');

/** Each folder from the project's down to that of the app's own file: where its lists may lie. */
export function foldersDownTo(app: AppOf & { entry: { file?: string } }, root: string): string[] {
  const last = path.dirname(path.join(ownFolder(app), app.entry.file ?? 'app'));
  const steps = isInside(root, last) ? relativePath(root, last).split('/').filter(Boolean) : [];
  return [root, ...steps.map((_, index) => path.join(root, ...steps.slice(0, index + 1)))];
}

/** A file's text, good enough to recognise code by. Empty if it is huge or cannot be read. */
export function peek(file: string): string {
  const stats = statOf(file);
  if (!stats?.isFile() || stats.size > CODE_LIMIT) return '';
  const bytes = attempt(() => fs.readFileSync(file)) ?? Buffer.alloc(0);
  const isWide = bytes[0] === 0xff && bytes[1] === 0xfe;
  return new TextDecoder(isWide ? 'utf-16le' : 'utf8').decode(bytes).replaceAll(/\r\n?/g, '\n');
}

/** The file that `app.entry` names, from the searched folder, if its name fits the pattern. */
export function statedFile(search: Search, pattern: RegExp): string | undefined {
  const { dir, stated } = search;
  if (stated === null || !pattern.test(stated)) return undefined;
  const found = resolveTyped(dir, stated);
  if (!isFile(found))
    search.refuse("which is not found. Give a path from the config file's folder.");
  else if (!isReallyInside(dir, found))
    search.refuse("which is outside the app's folder. Move it in.");
  else return relativePath(dir, found);
  return undefined;
}

/** For a file that runs in its own folder. */
export function inOwnFolder(file: string): { folder?: string; file: string } {
  const { dir, base } = path.posix.parse(file);
  return { ...(dir && { folder: dir }), file: base };
}

/** The R files directly in one of a folder's folders, whose name may be in any letter case. */
export function rFilesIn(dir: string, wanted: string): string[] {
  const folder = findName(namesIn(dir), wanted);
  const names = folder ? namesIn(path.join(dir, folder)) : [];
  return names.filter((name) => /\.r$/i.test(name)).map((name) => `${folder}/${name}`);
}

/** What Shiny loads before an app's own code. */
export const autoloadedFiles = (dir: string): string[] =>
  findFile(path.join(dir, 'R'), '_disable_autoload.R') ? [] : rFilesIn(dir, 'R');
