import fs from 'node:fs';
import { readElf } from './elf.js';
import { readMachO } from './mach-o.js';
import { readPe } from './pe.js';

/** What a program or a library asks of the system's loader. */
export interface NativeFile {
  /** The libraries that it loads at once. */
  needs: string[];
  /** Undefined for any other, and for a Mac's universal file. */
  processor?: 'x64' | 'arm64';
  /** Linux: the processor's code, where it looks for libraries, and its glibc versions. */
  elf?: { machine: number; searchPaths: string[]; glibc: string[] };
  /** Windows: whether it carries a signature. */
  isSigned?: boolean;
}

/** Gives bytes of a file, filled with zeros past its end. */
export type Reader = (position: number, length: number) => Buffer;

const READERS = { linux: readElf, win: readPe, mac: readMachO };
type Platform = keyof typeof READERS;

const MAX_READ = 4 * 2 ** 20;

/** The processor that a program of any platform is for. */
export const processorOf = (file: string): NativeFile['processor'] =>
  (Object.keys(READERS) as Platform[])
    .map((platform) => readNativeFile(file, platform)?.processor)
    .find(Boolean);

/** Undefined for a file that is not code of this platform, or whose tables are damaged. */
export function readNativeFile(file: string, platform: Platform): NativeFile | undefined {
  const descriptor = fs.openSync(file, 'r');
  try {
    return READERS[platform]((position, length) => {
      const bytes = Buffer.alloc(Math.min(length, MAX_READ));
      fs.readSync(descriptor, bytes, 0, bytes.length, position);
      return bytes;
    });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}
