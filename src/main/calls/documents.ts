import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { attempt } from '../../system/failure.js';
import { namesIn, statOf } from '../../system/files.js';
import type { Folders } from '../../system/folders.js';

/** Office's older formats and those that end in m are missing, because they can hold macros. */
const DOCUMENT_TYPES = [
  'csv tsv txt md log json pdf html htm docx xlsx pptx odt ods odp rtf',
  'png jpg jpeg gif bmp svg tif tiff webp mp3 wav ogg mp4 webm',
].flatMap((line) => line.split(' '));

/** How programs and launchers start, in hex. Some desktops go by content, whatever the name. */
const PROGRAM_START = /^(2321|7f454c46|4d5a(..)*?00|cafebabe|feedfac[ef]|c[ef]faedfe|4c0000000114)/;
const LAUNCHER = /^\s*\[Desktop Entry\]/m;
const HEAD_BYTES = 4096;

const MAX_BYTES = 1024 ** 3;
const MAX_NAME_LENGTH = 60;
const KEEP_MS = 7 * 24 * 60 * 60 * 1000;
const READ_ONLY = 0o400;

/** Whether both its name and its content say that a viewer would show it, and not run it. */
export function isDocument(file: string): boolean {
  if (!DOCUMENT_TYPES.includes(path.extname(file).slice(1).toLowerCase())) return false;
  const buffer = Buffer.alloc(HEAD_BYTES);
  const descriptor = fs.openSync(file, 'r');
  try {
    const head = buffer.subarray(0, fs.readSync(descriptor, buffer));
    return !PROGRAM_START.test(head.toString('hex')) && !LAUNCHER.test(head.toString('latin1'));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A path's last part, as a name that reads as what it is and is a plain file on each system. */
export function safeName(given: string): string {
  const name = given.split(/[\\/]/).at(-1) ?? '';
  const plain = name.replaceAll(/[\p{C}\p{Zl}\p{Zp}<>:"|?*]/gu, '_');
  return Array.from(plain)
    .slice(-MAX_NAME_LENGTH)
    .join('')
    .replace(/^(?=$|\.|(con|prn|aux|nul|(com|lpt).) *(\.|$))/i, '_');
}

/** A copy that outlasts the app by a week. It is read-only, so that edits are saved elsewhere. */
export async function keepCopy(source: string, name: string, folders: Folders): Promise<string> {
  const { size } = fs.statSync(source);
  if (size > MAX_BYTES) throw new Error('It is larger than 1 GB.');
  const copies = path.join(folders.userData, 'opened');
  fs.mkdirSync(copies, { recursive: true, mode: 0o700 });
  discardOldCopies(copies);
  const copy = path.join(fs.mkdtempSync(copies + path.sep), name);
  try {
    const content = fs.createReadStream(source, { end: Math.max(size - 1, 0) });
    await pipeline(content, fs.createWriteStream(copy, { flags: 'wx' }));
    fs.chmodSync(copy, READ_ONLY);
    return copy;
  } catch (error) {
    discardCopy(copy);
    throw error;
  }
}

/** Whatever the user has saved beside it stays. */
export function discardCopy(copy: string): void {
  attempt(() => fs.rmSync(copy, { force: true }));
  attempt(() => fs.rmdirSync(path.dirname(copy)));
}

function discardOldCopies(copies: string): void {
  for (const folder of namesIn(copies).map((name) => path.join(copies, name))) {
    for (const file of namesIn(folder).map((name) => path.join(folder, name))) {
      const stats = statOf(file);
      // A file that can be written is one that the user has worked on.
      if (stats && !(stats.mode & 0o200) && Date.now() - stats.mtimeMs > KEEP_MS) discardCopy(file);
    }
  }
}
