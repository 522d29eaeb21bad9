import { isUtf8 } from 'node:buffer';

// Bytes 0x80 to 0x9F. Some Node versions decode Windows-1252 as Latin-1, which lacks these.
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

export interface DecodedText {
  /** Without a byte-order mark, and with `\n` for every line end. */
  text: string;
  /** It is not Unicode, and does not look like Windows-1252 either. */
  doubtful: boolean;
}

/** Reads text however an editor saved it: UTF-8, UTF-16 or UTF-32 in either order, or Windows-1252. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const unicode = decodeUnicode(buffer);
  const text = (unicode ?? decodeWindows1252(buffer))
    .replaceAll(/\r\r?\n|\r/g, '\n')
    // Joining files leaves marks at the start of later lines.
    .replaceAll(/^\uFEFF+/gm, '');
  // Western text rarely has a run of accented letters; Cyrillic or Japanese code pages always do.
  const doubtful = unicode === undefined && /[\u0080-\uFFFF]{4}/.test(text);
  return { text: withoutEndMarks(text), doubtful };
}

function decodeUnicode(buffer: Buffer): string | undefined {
  const start = buffer.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') return decodeUtf32(buffer, start[0] === 'f');
  if (/^fffe|^(?:(?!00)..00){2}/.test(start)) return buffer.toString('utf16le');
  if (/^feff|^(?:00(?!00)..){2}/.test(start)) {
    const swapped = Buffer.from(buffer.subarray(0, buffer.length - (buffer.length % 2))).swap16();
    return swapped.toString('utf16le');
  }
  return isUtf8(buffer) || start.startsWith('efbbbf') ? buffer.toString('utf8') : undefined;
}

function decodeUtf32(buffer: Buffer, littleEndian: boolean): string {
  let text = '';
  for (let at = 0; at + 4 <= buffer.length; at += 4) {
    const point = littleEndian ? buffer.readUInt32LE(at) : buffer.readUInt32BE(at);
    text += String.fromCodePoint(point > 0x10ffff ? 0xfffd : point);
  }
  return text;
}

const decodeWindows1252 = (buffer: Buffer) =>
  buffer
    .toString('latin1')
    .replaceAll(/[\u0080-\u009F]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));

/** Drops the Ctrl-Z that `copy` appends on Windows, and padding with zeros. */
function withoutEndMarks(text: string): string {
  let end = text.length;
  while ([0, 0x1a].includes(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}
