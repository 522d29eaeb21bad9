import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import path from 'node:path';

export interface Watchdog {
  /** Goes into the environment of the tree's root. Each descendant inherits it. */
  markerEnv: Record<string, string>;
  watch(rootPid: number): void;
  /** Ends whatever is left of the tree, and resolves once that is done. */
  sweep(): Promise<void>;
}

/** Starts the process that ends a tree when this one dies, however it dies. */
export function startWatchdog(resources: string, scratch = ''): Watchdog {
  const marker = randomBytes(8).toString('hex');
  const [command, ...args] = watchdogCommand(process.platform, resources, marker, scratch);
  const child = spawn(command, args, {
    // Out of our process group or job, so that what kills us spares it.
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    windowsHide: true,
    env: process.platform === 'win32' ? process.env : { PATH: `/usr/bin:/bin:${process.env.PATH}` },
  });
  const ended = new Promise<void>((resolve) => {
    child.once('exit', () => resolve());
    child.once('error', () => resolve());
  });
  child.stdin.on('error', () => {});
  return {
    markerEnv: { [`SHINYDESK_TREE_${marker}`]: '1' },
    watch: (rootPid) => void child.stdin.write(`${rootPid}\n`),
    sweep() {
      child.stdin.end();
      return ended;
    },
  };
}

export function watchdogCommand(
  platform: NodeJS.Platform,
  resources: string,
  marker: string,
  scratch: string,
): [string, ...string[]] {
  if (platform !== 'win32') {
    return ['/bin/sh', path.posix.join(resources, 'watchdog.sh'), marker, scratch];
  }
  const script = path.win32.join(resources, 'watchdog.ps1');
  const flags = ['-NoProfile', '-NonInteractive', '-ExecutionPolicy', 'Bypass', '-File'];
  return ['powershell.exe', ...flags, script, marker, ...(scratch ? [scratch] : [])];
}
