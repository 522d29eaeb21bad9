import fs from 'node:fs';
import { rowsOf } from './native/tables.js';

const LARGEST = 1 << 30;
const HEADER = { segmentsAt: 32, sectionsAt: 40, segments: 56, sections: 60, names: 62, size: 64 };
const SEGMENT = { offset: 8, length: 32, size: 56 };
const SECTION = { type: 4, flags: 8, offset: 24, length: 32, size: 64 };
const NO_CONTENT = 8;
const LOADED = 2;
const ALIGNMENT = 8;

const long = (bytes: Buffer, at: number) => Number(bytes.readBigUInt64LE(at));

/** `withoutDebugData` for a file, unless it is too large to hold in memory. */
export const readWithoutDebugData = async (file: string): Promise<Buffer | undefined> =>
  fs.statSync(file).size > LARGEST ? undefined : withoutDebugData(await fs.promises.readFile(file));

/**
 * A 64-bit, little-endian ELF library without the sections that only a debugger reads, or undefined
 * if it has none or is laid out in another way than a linker leaves it. `strip` rearranges a file,
 * and breaks some that patchelf has edited. Here no byte that gets loaded is moved.
 */
export function withoutDebugData(file: Buffer): Buffer | undefined {
  const layout = layoutOf(file);
  if (!layout) return undefined;
  const { table, sections, loadedEnd } = layout;
  const cut = Math.min(...sections.filter((one) => one.isDebug).map((one) => one.start));
  if (cut === Infinity || cut < loadedEnd) return undefined;

  const parts: Buffer[] = [Buffer.from(file.subarray(0, cut))];
  let length = cut;
  const append = (bytes: Buffer) => {
    const padding = Buffer.alloc((ALIGNMENT - (length % ALIGNMENT)) % ALIGNMENT);
    parts.push(padding, bytes);
    length += padding.length + bytes.length;
    return BigInt(length - bytes.length);
  };
  for (const { row, start, end, isDebug } of sections) {
    if (start < cut) continue;
    // Other sections refer to one by its number, so it keeps its row.
    if (isDebug) {
      row.writeUInt32LE(NO_CONTENT, SECTION.type);
      for (const field of [SECTION.flags, SECTION.length]) row.writeBigUInt64LE(0n, field);
    }
    row.writeBigUInt64LE(append(file.subarray(start, isDebug ? start : end)), SECTION.offset);
  }
  parts[0]!.writeBigUInt64LE(append(table), HEADER.sectionsAt);
  return length < file.length ? Buffer.concat(parts) : undefined;
}

function layoutOf(file: Buffer) {
  if (file.length < HEADER.size || file.toString('latin1', 0, 6) !== '\u007fELF\u0002\u0001') {
    return undefined;
  }
  const [segmentsAt, sectionsAt] = [long(file, HEADER.segmentsAt), long(file, HEADER.sectionsAt)];
  const segmentsEnd = segmentsAt + file.readUInt16LE(HEADER.segments) * SEGMENT.size;
  const sectionsEnd = sectionsAt + file.readUInt16LE(HEADER.sections) * SECTION.size;
  if (Math.max(segmentsEnd, sectionsEnd) > file.length) return undefined;

  const table = Buffer.from(file.subarray(sectionsAt, sectionsEnd));
  const rows = rowsOf(table, SECTION.size);
  const names = rows[file.readUInt16LE(HEADER.names)];
  if (!names) return undefined;
  const sections = rows.map((row) => {
    const start = long(row, SECTION.offset);
    const isEmpty = row.readUInt32LE(SECTION.type) === NO_CONTENT;
    const end = start + (isEmpty ? 0 : long(row, SECTION.length));
    const isLoaded = (row.readUInt32LE(SECTION.flags) & LOADED) !== 0 && !isEmpty;
    const name = file.subarray(long(names, SECTION.offset) + row.readUInt32LE(0));
    const isDebug = end > start && /^\.z?debug_/.test(name.toString('latin1', 0, 8));
    return { row, start, end, isLoaded, isDebug };
  });
  // Anything after these would be data that the library reads from its own file.
  if (Math.max(sectionsEnd, ...sections.map(({ end }) => end)) !== file.length) return undefined;
  const loadedEnd = Math.max(
    HEADER.size,
    segmentsEnd,
    ...sections.filter(({ isLoaded }) => isLoaded).map(({ end }) => end),
    ...rowsOf(file.subarray(segmentsAt, segmentsEnd), SEGMENT.size).map(
      (row) => long(row, SEGMENT.offset) + long(row, SEGMENT.length),
    ),
  );
  return { table, sections, loadedEnd };
}
