import fs from 'node:fs';
import path from 'node:path';
import { electronDist } from '../support/electron.js';
import { writeFiles } from '../support/files.js';

/** Marks the fuses in the executable, which an export sets. */
const FUSE_SENTINEL = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';

/**
 * Of the real Electron, only what an export reads. It cannot run, but a bundle of it is compressed
 * in seconds, where a whole one takes minutes.
 */
export async function hollowElectron(folder: string): Promise<string> {
  const real = fs.readFileSync(path.join(await electronDist(), 'electron'));
  const fuses = real.indexOf(FUSE_SENTINEL);
  const electron = Buffer.concat([real.subarray(0, 4096), real.subarray(fuses, fuses + 256)]);
  writeFiles(folder, { electron, version: '33.0.0' });
  fs.chmodSync(path.join(folder, 'electron'), 0o755);
  for (const name of ['resources', 'locales']) fs.mkdirSync(path.join(folder, name));
  return folder;
}
