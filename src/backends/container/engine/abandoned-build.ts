import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import type Docker from 'dockerode';
import { attempt } from '../../../system/failure.js';
import { namesIn } from '../../../system/files.js';
import { within } from '../../../system/waiting.js';

const TIDY_MS = 5000;

/**
 * Podman goes on with a build step when its client has left, and a service that is killed then
 * leaves the build's working containers for good. With the step ended, it removes them itself.
 */
export async function endAbandonedBuild(servicePid: number, client: Docker): Promise<void> {
  const steps = containedBelow(servicePid);
  if (steps.length === 0) return;
  for (const pid of steps) attempt(() => process.kill(pid, 'SIGKILL'));
  const deadline = performance.now() + TIDY_MS;
  while (performance.now() < deadline && (await within(TIDY_MS, isBuilding(client))) === true) {
    await delay(100);
  }
}

/** The first process of each container that descends from a process. */
function containedBelow(pid: number): number[] {
  const namespaceOf = (id: number | 'self') => attempt(() => fs.readlinkSync(`/proc/${id}/ns/pid`));
  const namespace = namespaceOf(pid);
  if (namespace && namespace !== namespaceOf('self')) return [pid];
  const childrenOf = (task: string) =>
    fs.readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8');
  return namesIn(`/proc/${pid}/task`)
    .flatMap((task) => attempt(() => childrenOf(task))?.match(/\d+/g) ?? [])
    .flatMap((child) => containedBelow(Number(child)));
}

/** Only Podman's own API lists working containers. */
function isBuilding({ modem }: Docker): Promise<boolean> {
  const path = '/v4.0.0/libpod/containers/json?';
  const options = { all: true, external: true };
  return new Promise((resolve) => {
    modem.dial({ path, method: 'GET', options, statusCodes: { 200: true } }, (_error, found) =>
      resolve(Array.isArray(found) && found.some(({ State }) => State === 'storage')),
    );
  });
}
