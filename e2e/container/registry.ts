import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import getPort from 'get-port';
import { makeTempFolder, removeFolder, writeFiles } from '../support/files.js';

/** A real image registry on loopback that lets in one user. */
export async function startRegistry(user: string, password: string) {
  const host = `127.0.0.1:${await getPort({ host: '127.0.0.1' })}`;
  const folder = makeTempFolder();
  const bcrypt = ['-e', 'print crypt($ARGV[0], q($2b$04$) . "." x 22)', password];
  writeFiles(folder, {
    htpasswd: `${user}:${execFileSync('perl', bcrypt, { encoding: 'utf8' })}\n`,
    'config.yml': JSON.stringify({
      version: '0.1',
      storage: { filesystem: { rootdirectory: path.join(folder, 'images') } },
      http: { addr: host },
      auth: { htpasswd: { realm: 'tests', path: path.join(folder, 'htpasswd') } },
    }),
  });
  const child = spawn('docker-registry', ['serve', path.join(folder, 'config.yml')], {
    env: { ...process.env, OTEL_TRACES_EXPORTER: 'none' },
    stdio: 'ignore',
  });
  const exited = once(child, 'exit');
  while (!(await fetch(`http://${host}/v2/`).catch(() => {}))) {
    if (child.exitCode !== null) throw new Error('docker-registry ended at once.');
    await delay(50);
  }
  return {
    host,
    async close() {
      child.kill('SIGKILL');
      await exited;
      removeFolder(folder);
    },
  };
}
