import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { startOutlivingScript } from './outliving-script.js';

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
  // Windows cannot read another process's environment, so there the script uses start times.
  const isWindows = process.platform === 'win32';
  const child = startOutlivingScript(
    path.resolve(resources, 'watchdog'),
    [isWindows ? String(Date.now()) : marker, ...(scratch ? [path.resolve(scratch)] : [])],
    isWindows ? process.env : { PATH: `/usr/bin:/bin:${process.env.PATH}` },
  );
  const ended = new Promise<void>((resolve) => {
    child.once('exit', () => resolve());
    child.once('error', () => resolve());
  });
  child.stdin.on('error', () => {});
  return {
    markerEnv: { [`SHINYDESK_TREE_${marker}`]: '1' },
    watch: (rootPid) => void child.stdin.write(`${rootPid}\n`),
    sweep() {
      if (isWindows && child.stdin.writable) child.stdin.write(`\n${Date.now()}\n`);
      child.stdin.end();
      return ended;
    },
  };
}
