import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { spawnGuarded } from '../../../system/guarded-process.js';
import type { TaskContext } from '../../../system/task-context.js';
import { endAbandonedBuild } from './abandoned-build.js';
import { endpointOf } from './endpoint.js';
import { connect, type Engine } from './engine.js';

const START_MS = 60_000;

/** Starts Podman's API on a socket that only this user can reach. It ends when this process does. */
export async function startPodmanService(podman: string, context: TaskContext): Promise<Engine> {
  const { env, signal, folders } = context;
  const scratch = path.join(socketsFolder(env), `shinydesk-${randomBytes(6).toString('hex')}`);
  const address = `unix://${path.join(scratch, 'podman.sock')}`;
  const script = path.join(folders.resources, 'container', 'podman-service.sh');
  const service = spawnGuarded('/bin/sh', [script, podman, address], {
    resources: folders.resources,
    // CONTAINER_HOST would turn the command into a mere client of another Podman.
    env: { ...env, CONTAINER_HOST: undefined, CONTAINER_CONNECTION: undefined },
    scratch,
  });
  let hasEnded = false;
  void service.exited.then(() => (hasEnded = true));
  const release = async ({ client }: Engine) => {
    if (service.pid && !hasEnded) await endAbandonedBuild(service.pid, client);
    await service.kill();
  };

  const deadline = performance.now() + START_MS;
  try {
    while (!hasEnded && performance.now() < deadline) {
      const engine = await connect(address, endpointOf(address, env)!, signal).catch(() => {});
      if (engine) return { ...engine, isOwnService: true, release: () => release(engine) };
      signal.throwIfAborted();
      await delay(20);
    }
    throw new Error(service.output.toString() || 'It did not answer.');
  } catch (error) {
    await service.kill();
    throw error;
  }
}

/** A socket's path may have only about a hundred bytes. */
export const socketsFolder = (env: NodeJS.ProcessEnv): string =>
  [env.XDG_RUNTIME_DIR, os.tmpdir()].find(
    (folder) => folder && Buffer.byteLength(folder) < 60 && existsSync(folder),
  ) ?? '/tmp';
