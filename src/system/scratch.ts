import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { startWatchdog } from './watchdog.js';

/** A name for a temporary folder that nobody can have guessed. */
export const scratchPath = (): string =>
  path.join(os.tmpdir(), `shinydesk-${randomBytes(6).toString('hex')}`);

/** Runs `work` with a private temporary folder, which is removed even if this process is killed. */
export async function withScratch<T>(
  resources: string,
  work: (folder: string) => Promise<T>,
): Promise<T> {
  const folder = scratchPath();
  const watchdog = startWatchdog(resources, folder);
  try {
    fs.mkdirSync(folder, { mode: 0o700 });
    return await work(folder);
  } finally {
    await watchdog.sweep();
  }
}
