import fs from 'node:fs';
import type { Platform } from '../build.js';
import { readElf } from './elf.js';
import { readMachO } from './mach-o.js';
import { readPe } from './pe.js';

/** What a program or a library asks of the system's loader. */
export interface NativeFile {
  /** The libraries that it loads at once. */
  needs: string[];
  /** Linux: the processor's code, where it looks for libraries, and its glibc versions. */
  elf?: { machine: number; searchPaths: string[]; glibc: string[] };
  /** Windows: whether it carries a signature. */
  isSigned?: boolean;
}

/** Gives bytes of a file, filled with zeros past its end. */
export type Reader = (position: number, length: number) => Buffer;

const READERS: Record<Platform, (read: Reader) => NativeFile | undefined> = {
  linux: readElf,
  win: readPe,
  mac: readMachO,
};
const MAX_READ = 4 * 2 ** 20;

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
