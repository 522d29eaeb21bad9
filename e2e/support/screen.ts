import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import { startVirtualDisplay } from '../../src/cli/display.js';
import { spawnGuarded } from '../../src/system/guarded-process.js';
import { resources } from './paths.js';

export type Screen = Awaited<ReturnType<typeof openScreen>>;

/** On Linux, a display of the tests' own with a window manager; elsewhere, the machine's. */
export async function openScreen() {
  const display = process.platform === 'linux' ? await startVirtualDisplay(resources) : undefined;
  const env = display?.env ?? {};
  const withEnv = { env: { ...process.env, ...env } };
  const run = async (command: string, ...args: string[]) =>
    (await promisify(execFile)(command, args, withEnv)).stdout.trim();
  const manager = display && spawnGuarded('openbox', [], { resources, ...withEnv });
  if (manager) {
    await expect
      .poll(() => run('xprop', '-root', '_NET_SUPPORTING_WM_CHECK'))
      .toContain('window id');
  }

  /** The ids of the visible native windows whose title matches. */
  const windows = (title: string) =>
    run('xdotool', 'search', '--onlyvisible', '--name', title).then(
      (ids) => ids.split('\n'),
      () => [],
    );

  /** Waits for a native dialog, types into it if there is text, and presses a key until it goes. */
  async function answerDialog(title: string, { text = '', key = 'Return' } = {}): Promise<void> {
    await expect.poll(() => windows(title)).not.toEqual([]);
    const [id] = await windows(title);
    await run('xdotool', 'windowactivate', '--sync', id, 'sleep', '0.5');
    if (text) {
      await run('xdotool', 'key', 'ctrl+l', 'sleep', '0.3', 'key', 'ctrl+a');
      await run('xdotool', 'type', '--delay', '15', text);
    }
    await expect(async () => {
      if ((await windows(title)).includes(id)) await run('xdotool', 'sleep', '0.4', 'key', key);
      await expect.poll(() => windows(title), { timeout: 3000 }).not.toContain(id);
    }).toPass({ timeout: 30_000 });
  }

  return {
    env,
    run,
    windows,
    answerDialog,
    async close() {
      await manager?.kill();
      await display?.close();
    },
  };
}
