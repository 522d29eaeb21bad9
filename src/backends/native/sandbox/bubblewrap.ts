import { failure } from '../../../shared/failure.js';
import type { PlainKey } from '../../../shared/messages.js';
import { FailureError } from '../../../system/failure.js';
import { runCommand } from '../../../system/run-command.js';
import { findProgram, pathFolders } from '../../../system/search-path.js';
import type { StartContext } from '../../backend.js';

export interface Bubblewrap {
  /** The start of the command, with the namespaces. The mounts are still to be added. */
  command: string[];
  /** The command that enters a running sandbox to add a mount. Absent where that cannot be done. */
  enter?: (pid: string) => string[];
}

const ISOLATION = [
  ['--unshare-pid', '--unshare-ipc', '--unshare-cgroup-try'],
  ['--cap-drop', 'ALL', '--die-with-parent', '--new-session'],
].flat();
const TRIAL = ['--ro-bind', '/', '/', '--proc', '/proc', '--dev', '/dev', '/bin/sh', '-c', ':'];

/** Finds a way of starting bubblewrap that works on this machine, or throws a failure. */
export async function findBubblewrap(context: StartContext): Promise<Bubblewrap> {
  const { env, signal, folders, manifest, log } = context;
  const [bwrap, unshare, nsenter] = ['bwrap', 'unshare', 'nsenter'].map((name) =>
    findProgram(name, pathFolders(env)),
  );
  if (!bwrap) throw unavailable('advice.install-bubblewrap', 'bwrap was not found on the PATH.');
  const options = [...ISOLATION, ...(manifest.config.permissions.network ? [] : ['--unshare-net'])];
  const ways: Bubblewrap[] = [{ command: [bwrap, '--unshare-user-try', ...options] }];
  // Later mounts are needed only for what the user picks through the bridge.
  if (unshare && nsenter && manifest.config.desktop.bridge) {
    // What is mounted in a namespace of ours around the sandbox reaches the one inside. Systems
    // that let only bubblewrap itself make namespaces refuse this.
    const around = [unshare, '--user', '--map-root-user', '--mount', '--propagation', 'shared'];
    const user = ['--uid', String(process.getuid?.()), '--gid', String(process.getgid?.())];
    ways.unshift({
      command: [...around, bwrap, '--unshare-user', ...user, ...options],
      enter: (pid) => [nsenter, '--target', pid, '--user', '--mount', '--preserve-credentials'],
    });
  }

  let refusal = '';
  for (const way of ways) {
    const [program = '', ...args] = [...way.command, ...TRIAL];
    const trial = await runCommand(program, args, { resources: folders.resources, env, signal });
    if (trial.code === 0) return way;
    refusal = trial.error?.message ?? trial.output.trim();
    log.info(`${program} could not make a sandbox: ${refusal}`);
  }
  throw unavailable('advice.allow-namespaces', refusal);
}

const unavailable = (advice: PlainKey, log: string) =>
  new FailureError(failure('sandbox-unavailable', { advice, log }));
