import { inflateSync, type Zlib } from 'node:zlib';

// In R's serialised form, a symbol is the number 1 and then its name as a string.
const SYMBOL = 1;
const STRING = 9;
const STRING_VECTOR = 16;
const LONGEST = 200;

/**
 * The names and strings of each object in an installed package's `.rdb` file, one a line, as in
 * `system.file(` and `"doc"`. Undefined if the file is not compressed as R's default has it.
 */
export function wordsInDatabase(database: Buffer): string[] | undefined {
  const objects: string[] = [];
  // Each object is its length in four bytes, and then a zlib stream.
  for (let at = 4; at < database.length; at += 4) {
    try {
      const inflated: unknown = inflateSync(database.subarray(at), { info: true });
      const { buffer, engine } = inflated as { buffer: Buffer; engine: Zlib };
      objects.push(wordsOf(buffer));
      at += engine.bytesWritten;
    } catch {
      return undefined;
    }
  }
  return objects;
}

function wordsOf(object: Buffer): string {
  const words: string[] = [];
  for (let at = object.indexOf(STRING, 7); at >= 0; at = object.indexOf(STRING, at + 1)) {
    const start = at + 5;
    if (start > object.length) break;
    const length = object.readInt32BE(at + 1);
    // Before the type stand the flags, one of which gives the encoding.
    const isString = object[at - 3] === 0 && object.readUInt16BE(at - 2) !== 0;
    if (!isString || length < 1 || length > LONGEST) continue;
    const text = object.toString('latin1', start, start + length);
    // The number 1 may also be the length of a vector.
    const isSymbol = object.readInt32BE(at - 7) === SYMBOL && object[at - 8] !== STRING_VECTOR;
    words.push(isSymbol ? `${text}(` : `"${text}"`);
  }
  return words.join('\n');
}
