import fs from 'node:fs';
import { codeOf, messageOf } from '../system/failure.js';
import { decodeText } from './decode-text.js';
import type { Problem } from './problem.js';

export const MEGABYTE = 1024 * 1024;

/** The text of a file that an author typed. Undefined, with a problem, when it cannot be read. */
export function readTextFile(file: string, problems: Problem[], limitMb = 1): string | undefined {
  const refuse = (message: string) => void problems.push({ severity: 'error', file, message });
  let bytes: Buffer;
  try {
    const stats = fs.statSync(file);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) return refuse('This is not a regular file. Replace it with a text file.');
    if (stats.size > limitMb * MEGABYTE) {
      return refuse(`The file is too large: the limit is ${limitMb} MB. Move data out of it.`);
    }
    bytes = fs.readFileSync(file);
  } catch (error) {
    const cause = codeOf(error) ?? messageOf(error);
    return refuse(`The file cannot be read (${cause}). Check that it exists and is readable.`);
  }
  const { text, doubtful } = decodeText(bytes);
  if (text.includes('\0')) return refuse('This is not plain text. Save it as text, in UTF-8.');
  if (doubtful) {
    const message = 'The file is not in Unicode and was read as Windows-1252. Save it as UTF-8.';
    problems.push({ severity: 'warning', file, message });
  }
  return withoutFence(text);
}

/** Text copied from a Markdown page comes inside a code fence. Line numbers stay as they are. */
function withoutFence(text: string): string {
  const opening = /^```[a-z]*\n/.exec(text)?.[0];
  const trimmed = text.trimEnd();
  return opening && trimmed.endsWith('\n```') ? trimmed.slice(opening.length - 1, -3) : text;
}
