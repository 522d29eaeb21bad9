import fs from 'node:fs';
import path from 'node:path';
import { codeOf, messageOf } from '../system/failure.js';
import { namesIn } from '../system/files.js';

/** Writes a file for the author, and never over one that is there. */
export function writeNew(file: string, text: string, mode = 0o666): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { flag: 'wx', mode });
  } catch (error) {
    const isTaken =
      codeOf(error) === 'EEXIST' && namesIn(path.dirname(file)).includes(path.basename(file));
    const message = isTaken
      ? `${file} already exists, and is left as it is. Move it away to get a new one.`
      : `${file} cannot be written (${codeOf(error) ?? messageOf(error)}). Give a folder that you may write to.`;
    throw new Error(message, { cause: error });
  }
}
