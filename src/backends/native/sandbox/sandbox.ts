import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { AppSpec } from '../../../config/manifest.js';
import { failure } from '../../../shared/failure.js';
import { FailureError } from '../../../system/failure.js';
import { appDataFolder } from '../../../system/folders.js';
import { homeFolder } from '../../../system/search-path.js';
import { startWatchdog } from '../../../system/watchdog.js';
import type { StartContext } from '../../backend.js';
import { CallChannel, CALLS_INSIDE } from '../../calls/channel.js';
import { GivenFolders } from '../../confined/given-folders.js';
import { resolveFolders, type GrantedFolder } from '../../confined/permitted-folders.js';
import { relayToSocket } from '../../confined/socket-relay.js';
import type { Attempt } from '../../supervise.js';
import { spawnScript, type ScriptLaunch, type SpawnedScript } from '../run-script.js';
import { findBubblewrap } from './bubblewrap.js';
import { CACHE_INSIDE, sandboxEnv } from './environment.js';
import { mountArguments } from './mount-arguments.js';
import { pickedPaths } from './picked-paths.js';
import { syscallFilter } from './syscall-filter.js';
import { holdsHome, runtimePaths, SYSTEM_PATHS } from './visible-paths.js';

/** Starts a server confined. `readPaths` are the folders of its runtime and packages. */
export type Sandbox = (
  launch: ScriptLaunch,
  readPaths: string[],
  attempt: Attempt,
) => SpawnedScript;

const SOCKETS_INSIDE = '/shinydesk/run';
const SOCKET = 'app.sock';

/** Rejects with a failure where there can be no sandbox, before anything is installed for it. */
export async function prepareSandbox(app: AppSpec, context: StartContext): Promise<Sandbox> {
  const home = homeFolder(context.env);
  const tooWide = [app.dir, context.manifest.root].find((folder) => holdsHome(folder, home));
  if (tooWide) {
    const log = `The sandbox shows the app's folder, and ${tooWide} holds the whole home folder.`;
    throw new FailureError(
      failure('sandbox-unavailable', { advice: 'advice.move-out-of-home', log }),
    );
  }
  const bubblewrap = await findBubblewrap(context);
  const { folders, manifest } = context;
  const { network, filesystem } = manifest.config.permissions;

  return (launch, readPaths, attempt) => {
    const state = path.join(folders.userData, 'sandbox', randomBytes(6).toString('hex'));
    const sockets = path.join(state, 'run');
    const cache = path.join(folders.userData, 'sandbox', 'cache', app.id);
    const remover = startWatchdog(folders.resources, state);
    attempt.cleanup.add(() => remover.sweep());
    for (const folder of [sockets, cache]) fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const usable = usableFolders(app, context);
    const picked = pickedPaths(state, usable, bubblewrap, context);
    attempt.cleanup.add(picked.close);
    const caller = { isConfined: true, grantPath: picked.grant };
    const calls = new CallChannel(path.join(state, 'calls'), caller, attempt);
    // Without a network the host's abstract sockets are out of reach, so no filter is needed.
    // An author who lists a path under xdg-run wants the app to use a socket there.
    const allowsUnixSockets = !network || filesystem.some((line) => line.startsWith('xdg-run/'));
    fs.writeFileSync(path.join(state, 'filter'), syscallFilter(allowsUnixSockets));
    const env = sandboxEnv(launch.env, readPaths, manifest.config);
    if (!network) env.SHINYDESK_SOCKET = path.join(SOCKETS_INSIDE, SOCKET);

    const readable = [...SYSTEM_PATHS, ...runtimePaths(readPaths, home), folders.resources];
    const shown = [...readable.map((file) => ({ path: file, readOnly: true })), ...usable];
    const command = [
      ...bubblewrap.command,
      ['--info-fd', '3', '--seccomp', '4'],
      ...mountArguments(shown, ['/tmp', '/var/tmp', home]),
      ['--proc', '/proc', '--dev', '/dev', '--bind', launch.scratch, launch.scratch],
      ['--bind', sockets, SOCKETS_INSIDE, '--bind', cache, CACHE_INSIDE],
      ['--bind', calls.folder, CALLS_INSIDE],
      ...picked.mounts.flatMap((m) => [m.readOnly ? '--ro-bind' : '--bind', m.host, m.container]),
      ['--chdir', launch.cwd, launch.command, ...launch.args],
    ].flat();
    context.log.debug(`The sandbox: ${command.join(' ')}`);
    const script = [path.join(folders.resources, 'sandbox.sh'), state, ...command];
    const confined = { ...launch, ...inShell(script), env, calls, grantPath: picked.grant };
    const spawned = spawnScript(confined, attempt);
    return {
      ended: spawned.ended,
      isSandboxed: true,
      async serve(port, serving) {
        const relay = network ? undefined : await relayToSocket(port, path.join(sockets, SOCKET));
        serving.cleanup.add(() => relay?.close());
        return spawned.serve(port, serving);
      },
    };
  };
}

/** The app, its data and the listed folders, outer ones first. */
function usableFolders(app: AppSpec, context: StartContext): GrantedFolder[] {
  const { manifest, folders, workingDir } = context;
  const own = [appDataFolder(folders, app.id), ...(workingDir ? [workingDir] : [])];
  return [
    ...[manifest.root, app.dir].map((folder) => ({ path: folder, readOnly: true })),
    ...resolveFolders(manifest.config.permissions, context.env, new GivenFolders(folders.userData)),
    ...own.map((folder) => ({ path: folder, readOnly: false })),
  ].sort((a, b) => a.path.length - b.path.length);
}

/** Prefers bash, because dash starts background jobs with interrupts ignored. */
const inShell = (args: string[]) =>
  fs.existsSync('/bin/bash')
    ? { command: '/bin/bash', args: ['--posix', ...args] }
    : { command: '/bin/sh', args };
