import { expect } from '@playwright/test';
import { descendantsOf, isAlive } from './processes.js';

/** Drops each socket that Chromium holds, as sleep does on Windows and macOS. Not on Windows. */
export async function dropSockets(shell: { pid: number }): Promise<void> {
  const services = () =>
    descendantsOf(shell.pid).filter(({ command }) => command.includes('mojom.NetworkService'));
  await expect.poll(services).not.toEqual([]);
  const [{ pid }] = services();
  process.kill(pid, 'SIGKILL');
  await expect.poll(() => isAlive(pid)).toBe(false);
  await expect.poll(services).not.toEqual([]);
}
