import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { AppSpec } from '../../../config/manifest.js';
import { appDataFolder } from '../../../system/folders.js';
import { homeFolder } from '../../../system/search-path.js';
import { startWatchdog } from '../../../system/watchdog.js';
import type { RunningApp, StartContext } from '../../backend.js';
import { resolveFolders, type GrantedFolder } from '../../confined/permitted-folders.js';
import { relayToSocket, type Relay } from '../../confined/socket-relay.js';
import { superviseServer, type ServerLaunch, type SupervisedServer } from '../supervise.js';
import { findBubblewrap, type Bubblewrap } from './bubblewrap.js';
import { CACHE_INSIDE, sandboxEnv } from './environment.js';
import { appHoldsHome } from './failures.js';
import { mountArguments } from './mount-arguments.js';
import { pickedPaths } from './picked-paths.js';
import { syscallFilter } from './syscall-filter.js';
import { holdsHome, runtimePaths, SYSTEM_PATHS } from './visible-paths.js';

/** Runs a server confined. `readPaths` are the folders of its runtime and packages. */
export type Sandbox = (
  launch: ServerLaunch,
  readPaths: string[],
) => Promise<SupervisedServer & Pick<RunningApp, 'grantPath'>>;

const SOCKETS_INSIDE = '/shinydesk/run';
const SOCKET = 'app.sock';

/** Rejects with a failure where there can be no sandbox, before anything is installed for it. */
export async function prepareSandbox(app: AppSpec, context: StartContext): Promise<Sandbox> {
  const home = homeFolder(context.env);
  const tooWide = [app.dir, context.manifest.root].find((folder) => holdsHome(folder, home));
  if (tooWide) throw appHoldsHome(tooWide);
  const bubblewrap = await findBubblewrap(context);
  return (launch, readPaths) => runConfined(bubblewrap, launch, readPaths, app, context);
}

async function runConfined(
  bubblewrap: Bubblewrap,
  launch: ServerLaunch,
  readPaths: string[],
  app: AppSpec,
  context: StartContext,
): ReturnType<Sandbox> {
  const { folders, manifest } = context;
  const { network, filesystem } = manifest.config.permissions;
  const home = homeFolder(context.env);
  const state = path.join(folders.userData, 'sandbox', randomBytes(6).toString('hex'));
  const sockets = path.join(state, 'run');
  const cache = path.join(folders.userData, 'sandbox', 'cache', app.id);
  const remover = startWatchdog(folders.resources, state);
  let relay: Relay | undefined;
  let picked: ReturnType<typeof pickedPaths> | undefined;
  const cleanUp = async () => {
    await Promise.allSettled([relay?.close(), picked?.close()]);
    await remover.sweep();
  };

  try {
    for (const folder of [sockets, cache]) fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const usable = usableFolders(app, context);
    picked = pickedPaths(state, usable, bubblewrap, context);
    // With no network there are no abstract sockets either. Listing xdg-run asks for a socket.
    const allowsUnixSockets = !network || filesystem.some((line) => line.startsWith('xdg-run/'));
    fs.writeFileSync(path.join(state, 'filter'), syscallFilter(allowsUnixSockets));
    if (!network) relay = await relayToSocket(launch.port, path.join(sockets, SOCKET));

    const readable = [...SYSTEM_PATHS, ...runtimePaths(readPaths, home), folders.resources];
    const shown = [...readable.map((file) => ({ path: file, readOnly: true })), ...usable];
    const command = [
      ...bubblewrap.command,
      ['--info-fd', '3', '--seccomp', '4'],
      ...mountArguments(shown, ['/tmp', '/var/tmp', home]),
      ['--proc', '/proc', '--dev', '/dev', '--bind', launch.scratch, launch.scratch],
      ['--bind', sockets, SOCKETS_INSIDE, '--bind', cache, CACHE_INSIDE],
      ...picked.mounts.flatMap((m) => [m.readOnly ? '--ro-bind' : '--bind', m.host, m.container]),
      ['--chdir', launch.cwd, launch.command, ...launch.args],
    ].flat();
    context.log.debug(`The sandbox: ${command.join(' ')}`);
    const env = sandboxEnv(launch.env, readPaths);
    if (!network) env.SHINYDESK_SOCKET = path.join(SOCKETS_INSIDE, SOCKET);
    const script = [path.join(folders.resources, 'sandbox.sh'), state, ...command];
    const server = await superviseServer({ ...launch, ...inShell(script), env }, context);
    const exited = server.exited.then((exit) => cleanUp().then(() => exit));
    const stop = () => Promise.all([server.stop(), exited]).then(() => {});
    return { ...server, exited, stop, grantPath: picked.grant };
  } catch (error) {
    await cleanUp();
    throw error;
  }
}

/** The app, its data and the listed folders, outer ones first. */
function usableFolders(app: AppSpec, context: StartContext): GrantedFolder[] {
  const { manifest, folders, workingDir } = context;
  const own = [appDataFolder(folders, app.id), ...(workingDir ? [workingDir] : [])];
  return [
    ...[manifest.root, app.dir].map((folder) => ({ path: folder, readOnly: true })),
    ...resolveFolders(manifest.config.permissions, context.env),
    ...own.map((folder) => ({ path: folder, readOnly: false })),
  ].sort((a, b) => a.path.length - b.path.length);
}

/** dash starts each background job with interrupts ignored, whatever the script does. */
const inShell = (args: string[]) =>
  fs.existsSync('/bin/bash')
    ? { command: '/bin/bash', args: ['--posix', ...args] }
    : { command: '/bin/sh', args };
