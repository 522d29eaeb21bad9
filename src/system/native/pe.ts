import type { NativeFile, Reader } from './native-file.js';
import { rowsOf, textOf, untilEmpty } from './tables.js';

const DIRECTORY = { imports: 1, certificates: 4 };
const PROCESSORS: Record<number, NativeFile['processor']> = { 0x8664: 'x64', 0xaa64: 'arm64' };
const MAX_IMPORTS = 500;

/** Reads a Windows program or DLL. What it loads only on demand is no need. */
export function readPe(read: Reader): NativeFile | undefined {
  const stub = read(0, 64);
  if (stub.toString('latin1', 0, 2) !== 'MZ') return undefined;
  const start = stub.readUInt32LE(0x3c);
  const header = read(start, 256);
  if (header.toString('latin1', 0, 4) !== 'PE\0\0') return undefined;
  const is64Bit = header.readUInt16LE(24) === 0x20b;
  const addressOf = (index: number) => header.readUInt32LE(24 + (is64Bit ? 112 : 96) + index * 8);
  const table = read(start + 24 + header.readUInt16LE(20), header.readUInt16LE(6) * 40);
  const sections = rowsOf(table, 40).map((row) => ({
    address: row.readUInt32LE(12),
    size: row.readUInt32LE(16),
    offset: row.readUInt32LE(20),
  }));
  const readAt = (wanted: number, length: number) => {
    const home = sections.find(({ address, size }) => wanted >= address && wanted < address + size);
    return home ? read(wanted - home.address + home.offset, length) : Buffer.alloc(0);
  };
  const imports = untilEmpty(rowsOf(readAt(addressOf(DIRECTORY.imports), MAX_IMPORTS * 20), 20));
  return {
    needs: imports.map((row) => textOf(readAt(row.readUInt32LE(12), 260))).filter(Boolean),
    processor: PROCESSORS[header.readUInt16LE(4)],
    isSigned: addressOf(DIRECTORY.certificates) !== 0,
  };
}
