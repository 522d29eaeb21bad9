import type { NativeFile, Reader } from './native-file.js';
import { textOf } from './tables.js';

/** The commands that load a library and export one again. A weak one may be missing. */
const LOADS = [0xc, 0x8000001f];
const PROCESSORS: Record<number, NativeFile['processor']> = {
  0x1000007: 'x64',
  0x100000c: 'arm64',
};

/** Reads a Mac's program or library. Of a universal one, the first part stands for all. */
export function readMachO(read: Reader): NativeFile | undefined {
  const outer = read(0, 24);
  // A Java class starts as a universal file does, but its version is above any count of parts.
  const isUniversal = outer.readUInt32BE(0) === 0xcafebabe && outer.readUInt32BE(4) < 40;
  const start = isUniversal ? outer.readUInt32BE(16) : 0;
  const header = read(start, 32);
  const headerSize = { 0xfeedface: 28, 0xfeedfacf: 32 }[header.readUInt32LE(0)];
  if (!headerSize) return undefined;
  const commands = read(start + headerSize, header.readUInt32LE(20));
  const needs: string[] = [];
  for (let at = 0; at < commands.length;) {
    const end = at + Math.max(commands.readUInt32LE(at + 4), 8);
    if (LOADS.includes(commands.readUInt32LE(at))) {
      needs.push(textOf(commands.subarray(at + commands.readUInt32LE(at + 8), end)));
    }
    at = end;
  }
  return { needs, processor: isUniversal ? undefined : PROCESSORS[header.readUInt32LE(4)] };
}
