import { isUtf8 } from 'node:buffer';

// Bytes 0x80 to 0x9F. Some Node versions decode Windows-1252 as Latin-1, which lacks these.
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';
const HIGH_BYTES = /[\u0080-\u00FF]+/g;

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
  const text = (unicode ?? decodeMixed(buffer.toString('latin1')))
    .replaceAll(/\r\r?\n|\r/g, '\n')
    // Joining files leaves marks at the start of later lines.
    .replaceAll(/^\uFEFF+/gm, '');
  const doubtful = unicode === undefined && hasForeignRun(buffer.toString('latin1'));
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
  return isUtf8(buffer) ? buffer.toString('utf8') : undefined;
}

function decodeUtf32(buffer: Buffer, littleEndian: boolean): string {
  let text = '';
  for (let at = 0; at + 4 <= buffer.length; at += 4) {
    const point = littleEndian ? buffer.readUInt32LE(at) : buffer.readUInt32BE(at);
    text += String.fromCodePoint(point > 0x10ffff ? 0xfffd : point);
  }
  return text;
}

/**
 * `bytes` has a character for each byte. A UTF-8 file that a legacy editor has touched has a few
 * stray bytes, which must not garble the rest.
 */
function decodeMixed(bytes: string): string {
  const runs = bytes.match(HIGH_BYTES) ?? [];
  const isMostlyUtf8 = runs.filter(isUtf8Text).length * 2 >= runs.length;
  return bytes.replaceAll(isMostlyUtf8 ? HIGH_BYTES : /[^\r\n]+/g, (part) =>
    isUtf8Text(part)
      ? Buffer.from(part, 'latin1').toString('utf8')
      : part.replaceAll(/[\u0080-\u009F]/g, (byte) =>
          WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80),
        ),
  );
}

const isUtf8Text = (bytes: string) => isUtf8(Buffer.from(bytes, 'latin1'));

// Western text rarely has a run of accented letters; Cyrillic or Japanese code pages always do.
const hasForeignRun = (bytes: string) =>
  (bytes.match(HIGH_BYTES) ?? []).some((run) => run.length >= 4 && !isUtf8Text(run));

/** Drops the Ctrl-Z that `copy` appends on Windows, and padding with zeros. */
function withoutEndMarks(text: string): string {
  let end = text.length;
  while ([0, 0x1a].includes(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}
