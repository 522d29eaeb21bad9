import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import path from 'node:path';
import { claimFolder } from '../../system/windows/claimed-folder.js';
import type { Engine } from './engine/engine.js';
import type { Reaper } from './reaper.js';

/**
 * No job object can hold a container, so one command waits for its input to close, and then has
 * the engine remove it. Where a policy forbids any part of that, nothing is removed, and the next
 * launch does it. The folders are never the command's to remove.
 */
export function startWindowsReaper(
  engine: Pick<Engine, 'name' | 'address'>,
  container: string,
  folders: string[],
  env: NodeJS.ProcessEnv,
): Reaper {
  const removals = folders.map(claimFolder);
  const system = path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32');
  const ways = [`docker --host !SHINYDESK_ENGINE! rm --force --volumes ${container}`];
  if (engine.name === 'podman') ways.push(`podman rm --force --volumes --time 0 ${container}`);
  // findstr succeeds only once it has read the word and then the end of its input.
  const command = `findstr.exe watching >nul && (${ways.join(' || ')})`;
  // Node's own job ends its children with it, but not theirs. Detached, they would open a console.
  const inner = `cmd.exe /d /v:on /s /c "${command}"`;
  const child = spawn(path.join(system, 'cmd.exe'), ['/d', '/v:off', '/s', '/c', `"${inner}"`], {
    // By variable, so that no sign in the address is read as part of the command.
    env: { ...env, SHINYDESK_ENGINE: `"${engine.address}"` },
    cwd: system,
    stdio: ['pipe', 'ignore', 'ignore'],
    windowsHide: true,
    windowsVerbatimArguments: true,
  });
  child.on('error', () => {}).unref();
  child.stdin.on('error', () => {}).write('watching\r\n');
  (child.stdin as Socket).unref();
  return {
    // Removing a container a second time does no harm, and nobody waits for it.
    tell() {},
    async finish() {
      child.stdin.end();
      await Promise.all(removals.map((remove) => remove()));
    },
  };
}
