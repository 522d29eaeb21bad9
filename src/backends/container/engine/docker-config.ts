import fs from 'node:fs';
import path from 'node:path';
import { digestOf } from '../../../system/files.js';
import { isRecord } from '../../../system/store.js';

export const dockerConfigFolder = (env: NodeJS.ProcessEnv, home: string): string =>
  env.DOCKER_CONFIG || path.join(home, '.docker');

/** The address of the selected Docker context, from the files that the `docker` command keeps. */
export function dockerContextAddress(env: NodeJS.ProcessEnv, home: string): string | undefined {
  const folder = dockerConfigFolder(env, home);
  const name = env.DOCKER_CONTEXT || readSettings(path.join(folder, 'config.json')).currentContext;
  if (typeof name !== 'string') return undefined;
  const meta = path.join(folder, 'contexts', 'meta', digestOf(name), 'meta.json');
  const { Endpoints } = readSettings(meta);
  const host = isRecord(Endpoints) && isRecord(Endpoints.docker) && Endpoints.docker.Host;
  return typeof host === 'string' ? host : undefined;
}

/** Another program's JSON file. One that is absent or damaged counts as empty. */
export function readSettings(file: string): Record<string, unknown> {
  try {
    const settings: unknown = JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
    return isRecord(settings) ? settings : {};
  } catch {
    return {};
  }
}
