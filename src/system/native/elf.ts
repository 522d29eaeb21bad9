import type { NativeFile, Reader } from './native-file.js';
import { rowsOf, textOf, untilEmpty } from './tables.js';

const SEGMENT = { load: 1, dynamic: 2 };
const TAG = { needed: 1, strings: 5, rpath: 15, runpath: 29, versions: 0x6ffffffe };
const PROCESSORS: Record<number, NativeFile['processor']> = { 0x3e: 'x64', 0xb7: 'arm64' };
const MAX_VERSIONS = 1000;

const long = (bytes: Buffer, at: number) => Number(bytes.readBigUInt64LE(at));

/** Reads a 64-bit, little-endian ELF file, as both of our processors have. */
export function readElf(read: Reader): NativeFile | undefined {
  const header = read(0, 64);
  if (header.toString('latin1', 0, 6) !== '\u007fELF\u0002\u0001') return undefined;
  const segments = rowsOf(read(long(header, 32), header.readUInt16LE(56) * 56), 56).map((row) => ({
    type: row.readUInt32LE(0),
    offset: long(row, 8),
    address: long(row, 16),
    size: long(row, 32),
  }));
  const dynamic = segments.find(({ type }) => type === SEGMENT.dynamic);
  const entries = dynamic ? untilEmpty(rowsOf(read(dynamic.offset, dynamic.size), 16)) : [];
  const valuesOf = (tag: number) =>
    entries.filter((row) => long(row, 0) === tag).map((row) => long(row, 8));
  const offsetOf = (tag: number) => {
    const [wanted = -1] = valuesOf(tag);
    const home = segments.find(
      ({ type, address, size }) =>
        type === SEGMENT.load && wanted >= address && wanted < address + size,
    );
    return home && wanted - home.address + home.offset;
  };
  const strings = offsetOf(TAG.strings) ?? 0;
  const textAt = (index: number) => textOf(read(strings + index, 4096));

  // A chain of libraries, each with a chain of the versions that are needed of it.
  const versions: string[] = [];
  for (const library of chain(read, offsetOf(TAG.versions))) {
    for (const { row } of chain(read, library.at + library.row.readUInt32LE(8))) {
      versions.push(textAt(row.readUInt32LE(8)));
    }
    if (versions.length > MAX_VERSIONS) break;
  }
  const machine = header.readUInt16LE(18);
  return {
    needs: valuesOf(TAG.needed).map(textAt),
    processor: PROCESSORS[machine],
    elf: {
      machine,
      searchPaths: [TAG.runpath, TAG.rpath]
        .flatMap(valuesOf)
        .flatMap((at) => textAt(at).split(':')),
      glibc: versions.flatMap((name) => /^GLIBC_([\d.]+)$/.exec(name)?.[1] ?? []),
    },
  };
}

/** Rows of 16 bytes that each end with the distance to the next. */
function* chain(read: Reader, first: number | undefined) {
  for (let at = first, count = 0; at !== undefined && count < MAX_VERSIONS; count++) {
    const row = read(at, 16);
    yield { at, row };
    at = row.readUInt32LE(12) === 0 ? undefined : at + row.readUInt32LE(12);
  }
}
