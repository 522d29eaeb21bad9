import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { attempt } from '../../src/system/failure.js';
import type { Desk } from '../support/desk.js';
import { descendantsOf, isAlive } from '../support/processes.js';

/** Each process whose environment or command line names the desk's folder. */
export function processesOf(desk: Desk): { pid: number; command: string }[] {
  return fs.readdirSync('/proc').flatMap((name) => {
    try {
      const [command, env] = ['cmdline', 'environ'].map((part) =>
        fs.readFileSync(`/proc/${name}/${part}`, 'latin1'),
      );
      const isOurs = /^\d+$/.test(name) && (command + env).includes(desk.folder);
      return isOurs && isAlive(Number(name)) ? [{ pid: Number(name), command }] : [];
    } catch {
      return [];
    }
  });
}

/** One line for each R or Python server below a process. A server's own forks do not count. */
export function nativeBackendsOf(shell: number): string[] {
  const launched = descendantsOf(shell).filter(({ command }) => /launch\.(R|py)/.test(command));
  return launched
    .filter(({ parent }) => !launched.some(({ pid }) => pid === parent))
    .map(({ pid, command }) => `${wasSpare(pid) ? 'spare ' : ''}${pid} ${command}`);
}

/** One that has ended meanwhile has no environment left, and does no harm. */
function wasSpare(pid: number): boolean {
  const env = attempt(() => fs.readFileSync(`/proc/${pid}/environ`, 'latin1'));
  return !env || env.includes('SHINYDESK_SPARE=1');
}

export function canListenOn(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = net.createServer().once('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}

/** The files that the shell stores, as opposed to Chromium's and the packages' own. */
export function storedFiles(desk: Desk): string[] {
  return fs
    .readdirSync(desk.userData, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.json') && name.split(path.sep).length <= 2)
    .filter((name) => !name.startsWith('browser'))
    .map((name) => path.join(desk.userData, name));
}

/** Half-made things in the data folder and the cache. */
export const unfinishedFiles = (desk: Desk): string[] =>
  [desk.userData, desk.cache]
    .flatMap((folder) => fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }))
    .filter((name) => /(\.partial|\.part|\.lock|\.work|\.json\.\d+|00LOCK[^/]*)$/.test(name))
    .filter((name) => name.split(path.sep).length <= 4);
