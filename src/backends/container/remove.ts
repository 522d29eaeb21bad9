import { unlessMissing, type Engine } from './engine/engine.js';

const REMOVE_MS = 15_000;

/** Removes a container, running or not, with its unnamed volumes. */
export async function removeContainer(engine: Engine, name: string): Promise<void> {
  const container = engine.client.getContainer(name);
  const abortSignal = AbortSignal.timeout(REMOVE_MS);
  // Asked to force, Podman would first wait for the container to stop by itself.
  await container.kill({ abortSignal }).catch(() => {});
  const options = { force: true, v: true, abortSignal };
  await container.remove(options).catch(unlessMissing);
}
