import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { codeOf } from './failure.js';

const BUSY_ATTEMPTS = 40;

/** A rename that waits for Windows' virus scanner to let go of new files. */
export async function moveFolder(from: string, to: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      const isBusy = ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '');
      if (process.platform !== 'win32' || !isBusy || attempt === BUSY_ATTEMPTS) throw error;
      await delay(250);
    }
  }
}

export const removeTree = (target: string): Promise<void> =>
  fs.promises.rm(target, { recursive: true, force: true, maxRetries: 5 });
