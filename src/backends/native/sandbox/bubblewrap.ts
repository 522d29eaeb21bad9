import { runCommand } from '../../../system/run-command.js';
import { findProgram, pathFolders } from '../../../system/search-path.js';
import type { StartContext } from '../../backend.js';
import { bubblewrapMissing, bubblewrapRefused } from './failures.js';

export interface Bubblewrap {
  /** Up to the mounts: all namespaces but the network's are new. */
  command: string[];
  /** Set where mounts can be added while the app runs: the command that enters for that. */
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
  if (!bwrap) throw bubblewrapMissing();
  const options = [...ISOLATION, ...(manifest.config.permissions.network ? [] : ['--unshare-net'])];
  const ways: Bubblewrap[] = [{ command: [bwrap, '--unshare-user-try', ...options] }];
  // Only the bridge picks folders.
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
  throw bubblewrapRefused(refusal);
}
