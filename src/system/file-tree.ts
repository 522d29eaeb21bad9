import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { hashFile, linkOrCopy } from './files.js';

export interface TreeEntry {
  /** From the top of the tree, with forward slashes. */
  relative: string;
  file: string;
  stats: fs.Stats;
}

/** All below a folder, by name, each folder before its content. Links are not followed. */
export function* entriesOf(folder: string, prefix = ''): Generator<TreeEntry> {
  for (const name of fs.readdirSync(folder).sort()) {
    const file = path.join(folder, name);
    const entry = { relative: prefix + name, file, stats: fs.lstatSync(file) };
    yield entry;
    if (entry.stats.isDirectory()) yield* entriesOf(file, `${entry.relative}/`);
  }
}

const READ_WHOLE_BYTES = 1 << 20;

/** Changes with the name or the content of anything below a folder, and with nothing else. */
export async function digestOfTree(folder: string, signal: AbortSignal): Promise<string> {
  const hash = createHash('sha256');
  for (const { relative, file, stats } of entriesOf(folder)) {
    hash.update(`${relative}\0${stats.isFile() ? stats.size : ''}\0`);
    if (stats.isSymbolicLink()) hash.update(fs.readlinkSync(file));
    if (!stats.isFile()) continue;
    const isSmall = stats.size <= READ_WHOLE_BYTES;
    hash.update(isSmall ? fs.readFileSync(file) : await hashFile(file, { signal }));
  }
  return hash.digest('hex');
}

/** A copy that takes no space, as its files are hard links. Replace a file in it; never edit one. */
export function linkTree(from: string, to: string): void {
  fs.mkdirSync(to, { recursive: true });
  for (const { relative, file, stats } of entriesOf(from)) {
    const copy = path.join(to, relative);
    if (stats.isDirectory()) fs.mkdirSync(copy, { recursive: true });
    else if (stats.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(file), copy);
    else linkOrCopy(file, copy);
  }
}

/** What root installs, every user must be able to read, whatever the author's umask was. */
export function makeReadable(folder: string): void {
  fs.chmodSync(folder, 0o755);
  for (const { file, stats } of entriesOf(folder)) {
    const mode = stats.isDirectory() || stats.mode & 0o100 ? 0o755 : 0o644;
    if (!stats.isSymbolicLink() && (stats.mode & 0o7777) !== mode) fs.chmodSync(file, mode);
  }
}

export function writeFile(file: string, content: string | Uint8Array, mode = 0o644): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content, { mode });
}
