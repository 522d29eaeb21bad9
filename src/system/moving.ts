import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { codeOf } from './failure.js';

const PAUSE_MS = 100;

/** Windows refuses to move a new file while its virus scanner reads it. */
const isScanned = (error: unknown, platform: NodeJS.Platform) =>
  platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '');

/** A rename of a file or folder, which waits up to a minute for the virus scanner. */
export async function move(from: string, to: string): Promise<void> {
  for (let left = 60_000; ; left -= PAUSE_MS) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (left <= 0 || !isScanned(error, process.platform)) throw error;
      await delay(PAUSE_MS);
    }
  }
}

/** The same patience, for a step that must not be interleaved with others. It blocks meanwhile. */
export function whenFree<T>(action: () => T, limitMs: number, platform = process.platform): T {
  for (let left = limitMs; ; left -= PAUSE_MS) {
    try {
      return action();
    } catch (error) {
      if (left <= 0 || !isScanned(error, platform)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}

export const removeTree = (target: string): Promise<void> =>
  fs.promises.rm(target, { recursive: true, force: true, maxRetries: 5 });
