import fs from 'node:fs';
import path from 'node:path';
import type { Container, ContainerCreateOptions } from 'dockerode';
import type { AppSpec } from '../../config/manifest.js';
import { appDataFolder } from '../../system/folders.js';
import { homeFolder } from '../../system/search-path.js';
import { CallChannel, CALLS_INSIDE } from '../calls/channel.js';
import { Grants } from '../confined/grants.js';
import { relayToSocket } from '../confined/socket-relay.js';
import { choosePort } from '../port.js';
import { newSecret } from '../secret.js';
import type { Attempt } from '../supervise.js';
import { appFolder } from './app-folder.js';
import { removeContainer, type Engine } from './engine/engine.js';
import { holdLease, placeFor } from './lease.js';
import { authorsMounts, INSIDE, placeInContainer, withoutHidden } from './mounts.js';
import { containerOptions, SOCKET_NAME } from './options.js';
import { startReaper } from './reaper.js';
import { currentUser, handOver, identityFor } from './run-as.js';

// Rootless Podman may first have to copy the whole image.
const CREATE_MS = 600_000;

export interface CreatedContainer {
  container: Container;
  port: number;
  secret: string;
  grants: Grants;
  /** Absent for an author's own image, which does not run our launch script. */
  calls: CallChannel | undefined;
  /** To be called when the app says that it listens. */
  onListening: () => void;
}

/** Makes an app's container with its folders and sockets. Each step adds its own cleanup. */
export async function createContainer(
  engine: Engine,
  image: string,
  app: AppSpec,
  context: Attempt,
): Promise<CreatedContainer> {
  const { cleanup } = context;
  const { config } = context.manifest;
  const identity = config.container.image
    ? undefined
    : identityFor(engine, process.platform, currentUser(), fs.statSync(app.dir));
  const ownFolder = (host: string, container: string) => {
    fs.mkdirSync(host, { recursive: true });
    handOver(host, identity);
    return { host, container, readOnly: false };
  };
  const mounts = withoutHidden([
    {
      host: await appFolder(app, engine, identity, context),
      container: INSIDE.app,
      readOnly: false,
    },
    ownFolder(appDataFolder(context.folders, app.id), INSIDE.data),
    ...authorsMounts(context, identity),
  ]);
  const port = await choosePort(app.id, context);
  context.signal.throwIfAborted();

  // The reaper comes first, so that there is no moment in which the container is unwatched.
  const place = placeFor(context);
  const reaper = startReaper(engine, place.name, [place.sockets, place.exchange], context);
  cleanup.add(() => reaper.finish());
  const lease = await holdLease(place, context);
  cleanup.add(lease.close);
  const grants = new Grants(place.exchange, mounts, context);
  cleanup.add(() => grants.close());

  const channels = [...grants.mounts];
  const caller = { isConfined: true, grantPath: grants.grant.bind(grants) };
  const calls = identity && new CallChannel(path.join(place.exchange, 'calls'), caller, context);
  if (calls) channels.push({ host: calls.folder, container: CALLS_INSIDE, readOnly: false });
  if (engine.isVirtual) calls?.poll();
  let onListening = () => {};
  if (!config.permissions.network) {
    const folder = path.join(place.sockets, 'app');
    channels.push(ownFolder(folder, INSIDE.sockets));
    const socket = path.join(place.sockets, SOCKET_NAME);
    const relay = await relayToSocket(port, socket);
    onListening = () => takeSocket(path.join(folder, SOCKET_NAME), socket);
    cleanup.add(() => relay.close());
  }

  const secret = newSecret();
  const body = containerOptions({
    app,
    config,
    engine,
    image,
    labels: lease.labels,
    mounts: withoutHidden([...mounts, ...channels]),
    port,
    secret,
    identity,
    callsEnv: calls?.env,
    home: placeInContainer(homeFolder(context.env), process.platform),
  });
  context.log.info(`Starting ${app.id} in ${place.name} on port ${port}.`);
  cleanup.add(async () => {
    await removeContainer(engine, place.name);
    reaper.tell('removed');
  });
  // Without `_query` and `_body`, dockerode would repeat the body, secret and all, in the address.
  const request = { _query: { name: place.name }, _body: body } as ContainerCreateOptions;
  // It is not cancelled, as the engine might make the container after we have looked for it.
  const container = await engine.client.createContainer({
    ...request,
    abortSignal: AbortSignal.timeout(CREATE_MS),
  });
  reaper.tell('created');
  return { container, port, secret, grants, calls, onListening };
}

/** Left in the app's reach, the socket could be swapped for a link to any other on this computer. */
function takeSocket(from: string, to: string): void {
  const checked = `${to}.new`;
  fs.renameSync(from, checked);
  if (!fs.lstatSync(checked).isSocket()) throw new Error('The app is not listening on its socket.');
  fs.renameSync(checked, to);
}
