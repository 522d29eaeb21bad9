import { spawn } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { programFolders } from '../../runtimes/container-engine/candidates.js';
import type { Engine } from '../../runtimes/container-engine/engine.js';
import { thisMachine } from '../../runtimes/container-engine/machine.js';
import type { TaskContext } from '../../runtimes/context.js';
import { joinPaths, pathKey } from '../../runtimes/find/search-path.js';

export interface Reaper {
  /** Saves it needless work. */
  tell(state: 'created' | 'removed'): void;
  /** Has it remove what is left, and resolves once that is done. */
  finish(): Promise<void>;
}

type Target = Pick<Engine, 'name' | 'address' | 'isOwnService'>;

/** Starts the process that removes a container and its folders when this one dies. */
export function startReaper(
  engine: Target,
  container: string,
  folders: string[],
  { env, ...context }: TaskContext,
): Reaper {
  const { resources } = context.folders;
  const [command, ...args] = reaperCommand(process.platform, resources, engine, container);
  const search = joinPaths([...programFolders(thisMachine(env)), '/usr/bin', '/bin']);
  const child = spawn(command, [...args, ...folders], {
    // Out of our process group or job, so that what kills us spares it.
    detached: true,
    cwd: os.tmpdir(),
    env: { ...env, [pathKey(env)]: search, CONTAINER_HOST: undefined },
    stdio: ['pipe', 'ignore', 'ignore'],
    windowsHide: true,
  });
  child.stdin.on('error', () => {});
  child.on('error', (error) => context.log.warn(`The reaper did not start: ${error.message}`));
  const closed = new Promise<void>((resolve) => child.once('close', () => resolve()));
  return {
    tell: (state) => void child.stdin.write(`${state}\n`),
    finish() {
      child.stdin.end();
      return closed;
    },
  };
}

export function reaperCommand(
  platform: NodeJS.Platform,
  resources: string,
  engine: Target,
  container: string,
): [string, ...string[]] {
  const args = [engine.name, engine.isOwnService ? '' : engine.address, container];
  if (platform !== 'win32') {
    return ['/bin/sh', path.posix.join(resources, 'container', 'reaper.sh'), ...args];
  }
  const flags = '-NoProfile -NonInteractive -ExecutionPolicy Bypass -File'.split(' ');
  return [
    'powershell.exe',
    ...flags,
    path.win32.join(resources, 'container', 'reaper.ps1'),
    ...args,
  ];
}
