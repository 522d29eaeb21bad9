import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { startOutlivingScript } from './outliving-script.js';
import { windowsApi } from './windows/api.js';
import { claimFolder } from './windows/claimed-folder.js';
import { JobTree } from './windows/job.js';

export interface Watchdog {
  /** Goes into the environment of the tree's root. Each descendant inherits it. */
  markerEnv: Record<string, string>;
  watch(rootPid: number): void;
  /** Whether a sweep is sure to reach each descendant, so that nobody need look for them. */
  holdsWholeTree(): boolean;
  /** Ends whatever is left of the tree, removes the folder, and resolves once that is done. */
  sweep(): Promise<void>;
}

/** Sees to it that a tree ends, and a folder goes, when this process dies, however it dies. */
export const startWatchdog = (resources: string, scratch = ''): Watchdog =>
  (process.platform === 'win32' ? jobWatchdog : scriptWatchdog)(
    resources,
    scratch && path.resolve(scratch),
  );

function scriptWatchdog(resources: string, scratch: string): Watchdog {
  const marker = randomBytes(8).toString('hex');
  const child = startOutlivingScript(
    path.resolve(resources, 'watchdog.sh'),
    [marker, ...(scratch ? [scratch] : [])],
    { PATH: `/usr/bin:/bin:${process.env.PATH}` },
  );
  const ended = new Promise<void>((resolve) => {
    child.once('exit', () => resolve());
    child.once('error', () => resolve());
  });
  child.stdin.on('error', () => {});
  return {
    markerEnv: { [`SHINYDESK_TREE_${marker}`]: '1' },
    watch: (rootPid) => void child.stdin.write(`${rootPid}\n`),
    holdsWholeTree: () => false,
    sweep() {
      child.stdin.end();
      return ended;
    },
  };
}

/** No process outlives this one, so after a kill the folder waits for the next launch. */
function jobWatchdog(resources: string, scratch: string): Watchdog {
  const api = windowsApi(resources);
  const tree = api && new JobTree(api);
  const removeScratch = scratch ? claimFolder(scratch) : undefined;
  let swept: Promise<void> | undefined;
  return {
    markerEnv: {},
    watch: (rootPid) => tree?.hold(rootPid),
    holdsWholeTree: () => tree?.isHeld ?? false,
    sweep: () => (swept ??= Promise.resolve(tree?.end()).then(removeScratch)),
  };
}
