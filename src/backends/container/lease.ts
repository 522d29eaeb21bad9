import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { codeOf, messageOf } from '../../system/failure.js';
import { digestOf } from '../../system/files.js';
import type { TaskContext } from '../../system/task-context.js';
import { removeContainer, type Engine } from './engine/engine.js';
import { socketsFolder } from './engine/podman-service.js';

/** Names the app and the user that a container belongs to. Its value starts with the version of these labels. */
export const OWNER_LABEL = 'shinydesk.owner';
/** A socket that answers for as long as the owner runs. A process id could be reused. */
export const LEASE_LABEL = 'shinydesk.lease';

const NAME = /^shinydesk-[\da-f]{12}$/;

/** The name and the private folders of one launch's container. */
export interface ContainerPlace {
  name: string;
  /** Short enough for sockets. */
  sockets: string;
  /** In the home folder, which engines in a virtual machine can mount. */
  exchange: string;
}

export function placeFor(
  context: TaskContext,
  name = `shinydesk-${randomBytes(6).toString('hex')}`,
): ContainerPlace {
  return {
    name,
    sockets: path.join(socketsFolder(context.env), name),
    exchange: path.join(context.folders.userData, 'containers', name),
  };
}

/** Marks a container as in use until `close`, or the end of this process. */
export async function holdLease(place: ContainerPlace, context: TaskContext) {
  fs.mkdirSync(place.sockets, { mode: 0o700 });
  const address =
    process.platform === 'win32' ? `\\\\.\\pipe\\${place.name}` : path.join(place.sockets, 'lease');
  const server = net.createServer((socket) => socket.destroy());
  await once(server.listen(address).unref(), 'listening');
  return {
    labels: { [OWNER_LABEL]: ownerOf(context), [LEASE_LABEL]: address },
    close: () => void server.close(),
  };
}

/** Removes what an earlier launch of this app, by this user, had no chance to remove. */
export async function sweepLeftovers(engine: Engine, context: TaskContext): Promise<void> {
  const filters = { label: [`${OWNER_LABEL}=${ownerOf(context)}`] };
  const abortSignal = context.signal;
  for (const found of await engine.client.listContainers({ all: true, filters, abortSignal })) {
    const name = found.Names[0]?.replace(/^\//, '') ?? '';
    const lease = found.Labels[LEASE_LABEL];
    // Labels alone prove nothing: an image committed from our container passes them on.
    if (!NAME.test(name) || !lease?.includes(name) || (await isHeld(lease))) continue;
    context.log.info(`Removing ${name}, left by an earlier launch.`);
    try {
      await removeContainer(engine, found.Id);
      const { sockets, exchange } = placeFor(context, name);
      for (const folder of [sockets, exchange]) fs.rmSync(folder, { recursive: true, force: true });
    } catch (error) {
      context.log.warn(`${name} could not be removed: ${messageOf(error)}`);
    }
  }
}

export function ownerOf({ folders }: Pick<TaskContext, 'folders'>): string {
  // A Mac's host name changes with the network, and only on Linux do machines share an engine.
  const host = process.platform === 'linux' ? os.hostname() : '';
  const identity = JSON.stringify([host, process.getuid?.(), folders.userData]);
  return `1-${digestOf(identity).slice(0, 32)}`;
}

async function isHeld(lease: string): Promise<boolean> {
  const socket = net.connect(lease);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return codeOf(error) !== 'ENOENT' && codeOf(error) !== 'ECONNREFUSED';
  } finally {
    socket.destroy();
  }
}
