// A folder as one YAML file, which keeps what Git would not: links, dates and empty folders.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { fillIn, withPlaceholders, type Placeholders } from './placeholders.js';

/** With neither `text`, `gzip` nor `link`, it is a folder. */
export interface Entry {
  text?: string;
  /** A binary file, in base64. */
  gzip?: string;
  link?: string;
  executable?: true;
  /** In seconds. It is text because the ledger of a writable copy counts each digit. */
  modified?: string;
}

/** By path within the folder. */
export type Snapshot = Record<string, Entry>;

export function takeSnapshot(folder: string, values: Placeholders, leftOut: RegExp): Snapshot {
  const below = (parent: string): [string, Entry][] =>
    fs.readdirSync(path.join(folder, parent)).flatMap((child): [string, Entry][] => {
      const name = path.posix.join(parent, child);
      const file = path.join(folder, name);
      if (leftOut.test(name)) return [];
      if (!fs.lstatSync(file).isDirectory()) return [[name, entryOf(file)]];
      return fs.readdirSync(file).length > 0 ? below(name) : [[name, {}]];
    });
  return withPlaceholders(Object.fromEntries(below('')), values);
}

function entryOf(file: string): Entry {
  const stats = fs.lstatSync(file, { bigint: true });
  if (stats.isSymbolicLink()) return { link: fs.readlinkSync(file) };
  const bytes = fs.readFileSync(file);
  const text = bytes.toString();
  const isText = !text.includes('\0') && Buffer.from(text).equals(bytes);
  return {
    ...(isText ? { text } : { gzip: gzipSync(bytes).toString('base64') }),
    ...(stats.mode & 0o100n ? { executable: true } : {}),
    modified: String(stats.mtimeNs).replace(/\d{9}$/, '.$&'),
  };
}

export const bytesOf = ({ text = '', gzip }: Entry): Buffer =>
  gzip ? gunzipSync(Buffer.from(gzip, 'base64')) : Buffer.from(text);

/** Writes the folder, and gives the snapshot with this machine's values in it. */
export function laySnapshot(snapshot: Snapshot, folder: string, values: Placeholders): Snapshot {
  const filled = fillIn(snapshot, values);
  for (const [name, entry] of Object.entries(filled)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (entry.link) fs.symlinkSync(entry.link, file);
    else if ((entry.text ?? entry.gzip) === undefined) fs.mkdirSync(file);
    else fs.writeFileSync(file, bytesOf(entry), { mode: entry.executable ? 0o755 : 0o644 });
    // Node sets a date only to the microsecond.
    if (entry.modified) execFileSync('touch', ['-d', `@${entry.modified}`, file]);
  }
  return filled;
}
