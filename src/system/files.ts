import { createHash } from 'node:crypto';
import fs from 'node:fs';

interface Hashing {
  algorithm?: 'sha256' | 'sha512';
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
