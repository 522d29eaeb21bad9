import fs from 'node:fs';
import path from 'node:path';
import getPort from 'get-port';
import { onTestFinished } from 'vitest';
import { PACKAGES_HEADER, readyLineDetector } from '../../src/backends/launch-protocol.js';
import { SECRET_HEADER } from '../../src/backends/secret.js';
import { spawnGuarded } from '../../src/system/guarded-process.js';
import { deferred } from '../../src/system/waiting.js';
import type { Files } from './files.js';
import { resources } from './paths.js';
import { shinyPython } from './python.js';
import { tempFolder } from './unit.js';

export const SECRET = 'abc123';

/** Runs a copy of a launch script, from an awkward folder, until it listens or ends. */
export async function launch(script: string, files: Files | string, env: NodeJS.ProcessEnv = {}) {
  const installed = path.join(tempFolder(), 'My Apps [1]');
  for (const name of [script, 'launch']) {
    fs.cpSync(path.join(resources, name), path.join(installed, name), { recursive: true });
  }
  const dir = typeof files === 'string' ? files : tempFolder(files);
  const port = await getPort({ host: '127.0.0.1' });
  const [ready, sawReadyLine] = [deferred<undefined>(), readyLineDetector()];
  const command = script === 'launch.R' ? 'Rscript' : await shinyPython();
  const settings = { SHINYDESK_SECRET: SECRET, SHINYDESK_PORT: String(port) };
  const child = spawnGuarded(command, [path.join(installed, script)], {
    resources,
    cwd: dir,
    env: { ...process.env, PYTHONDONTWRITEBYTECODE: '', ...settings, ...env },
    onOutput: (text, stream) =>
      stream === 'stdout' && sawReadyLine(text) && ready.resolve(undefined),
  });
  onTestFinished(() => child.kill());
  const exit = await Promise.race([ready.promise, child.exited]);
  const get = (route: string, secret = SECRET) =>
    fetch(`http://127.0.0.1:${port}${route}`, {
      headers: { [SECRET_HEADER]: secret, [PACKAGES_HEADER]: '1', connection: 'close' },
    });
  return { child, installed, dir, port, exit, get, output: () => child.output.toString() };
}
