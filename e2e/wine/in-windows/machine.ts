import { setTimeout as delay } from 'node:timers/promises';
import { windowsApi } from '../../../src/system/windows/api.js';
import { listProcesses } from '../../../src/system/windows/job.js';

export const resources = process.env.TEST_RESOURCES!;

/** The process ids of a program. */
export const running = (program: string): number[] =>
  listProcesses(windowsApi(resources)!)
    .filter(({ name }) => name === program)
    .map(({ pid }) => pid);

export async function until(isSo: () => boolean): Promise<void> {
  for (let round = 0; !isSo(); round++) {
    if (round === 3000) throw new Error(`It never came to be: ${String(isSo)}`);
    await delay(100);
  }
}
