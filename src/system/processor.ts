import fs from 'node:fs';

/** The processor that a program is for, from the header of an ELF, PE or Mach-O file. */
export function processorOf(executable: string): 'x64' | 'arm64' | undefined {
  const header = Buffer.alloc(4096);
  const descriptor = fs.openSync(executable, 'r');
  fs.readSync(descriptor, header);
  fs.closeSync(descriptor);
  const pick = (code: number, x64: number, arm64: number) =>
    code === x64 ? 'x64' : code === arm64 ? 'arm64' : undefined;
  if (header.toString('latin1', 1, 4) === 'ELF') return pick(header.readUInt16LE(18), 0x3e, 0xb7);
  if (header.toString('latin1', 0, 2) !== 'MZ') {
    return pick(header.readUInt32LE(4), 0x0100_0007, 0x0100_000c);
  }
  const at = Math.min(header.readUInt32LE(0x3c) + 4, header.length - 2);
  return pick(header.readUInt16LE(at), 0x8664, 0xaa64);
}
