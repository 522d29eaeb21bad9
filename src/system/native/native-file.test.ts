import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../../../e2e/support/unit.js';
import { processorOf } from './native-file.js';

/** Bytes in hexadecimal, by their position. */
function header(parts: Record<number, string>): Buffer {
  const bytes = Buffer.alloc(512);
  for (const [at, hex] of Object.entries(parts)) bytes.write(hex, Number(at), 'hex');
  return bytes;
}

test.each([
  ['ELF', 'x64', { 0: '7f454c460201', 18: '3e00' }],
  ['ELF', 'arm64', { 0: '7f454c460201', 18: 'b700' }],
  ['PE', 'x64', { 0: '4d5a', 60: '80', 128: '504500006486' }],
  ['PE', 'arm64', { 0: '4d5a', 60: '80', 128: '5045000064aa' }],
  ['32-bit PE', undefined, { 0: '4d5a', 60: '80', 128: '504500004c01' }],
  ['Mach-O', 'x64', { 0: 'cffaedfe07000001' }],
  ['Mach-O', 'arm64', { 0: 'cffaedfe0c000001' }],
  ['universal', undefined, { 0: 'cafebabe00000002', 16: '00000080', 128: 'cffaedfe07000001' }],
  ['script', undefined, { 0: '2321' }],
])('the processor of this %s file is %s', (_kind, processor, parts) => {
  const folder = tempFolder({ program: header(parts) });
  expect(processorOf(path.join(folder, 'program'))).toBe(processor);
});
