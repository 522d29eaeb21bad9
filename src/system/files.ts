import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { attempt } from './failure.js';

export const isFile = (file: string): boolean => statOf(file)?.isFile() ?? false;

export const isFolder = (folder: string): boolean => statOf(folder)?.isDirectory() ?? false;

/** The names in a folder, sorted; none when it cannot be read. */
export const namesIn = (folder: string): string[] =>
  attempt(() => fs.readdirSync(folder).sort()) ?? [];

/** The name as it is spelt on disk. An exact match beats one in another letter case. */
export const findName = (names: string[], wanted: string): string | undefined =>
  names.includes(wanted)
    ? wanted
    : names.find((name) => name.toLowerCase() === wanted.toLowerCase());

/** The same for a file in a folder, whose names the caller may have read already. */
export function findFile(dir: string, wanted: string, names = namesIn(dir)): string | undefined {
  const name = findName(names, wanted);
  return name && isFile(path.join(dir, name)) ? name : undefined;
}

/** Resolves a path that may have been typed on Windows. */
export const resolveTyped = (folder: string, typed: string): string =>
  path.resolve(folder, typed.replaceAll('\\', '/'));

/** Undefined for whatever cannot be reached, be it absent, forbidden or a dead link. */
export const statOf = (target: string): fs.Stats | undefined =>
  attempt(() => fs.statSync(target, { throwIfNoEntry: false }));

/** Changes when a file does. Undefined for one that cannot be reached. */
export function stampOf(file: string): string | undefined {
  const stats = statOf(file);
  return stats && `${stats.size}:${stats.mtimeMs}`;
}

/** The SHA-256 of some lines of text. Stored records hold such digests, so it must stay as it is. */
export const digestOf = (...lines: string[]): string =>
  createHash('sha256').update(lines.join('\n')).digest('hex');

interface Hashing {
  algorithm?: 'md5' | 'sha256' | 'sha512';
  encoding?: 'hex' | 'base64';
  signal?: AbortSignal;
}

export async function hashFile(
  file: string,
  { algorithm = 'sha256', encoding = 'hex', signal }: Hashing = {},
): Promise<string> {
  const hash = createHash(algorithm);
  for await (const chunk of fs.createReadStream(file, { highWaterMark: 1 << 20, signal })) {
    hash.update(chunk as Buffer);
  }
  return hash.digest(encoding);
}

/** The checksum as npm and electron-updater spell it. */
export const integrityOf = (file: string): Promise<string> =>
  hashFile(file, { algorithm: 'sha512', encoding: 'base64' });

export function linkOrCopy(from: string, to: string): void {
  try {
    fs.linkSync(from, to);
  } catch {
    // Some file systems have no hard links.
    fs.copyFileSync(from, to);
  }
}
