import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export type Files = Record<string, string | Uint8Array>;

export const makeTempFolder = (): string =>
  fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'sd-test-')));

export function writeFiles(folder: string, files: Files): string {
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  }
  return folder;
}

export const removeFolder = (folder: string): void =>
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
