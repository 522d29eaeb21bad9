import path from 'node:path';
import { startOutlivingScript } from '../../system/outliving-script.js';
import { joinPaths, pathKey } from '../../system/search-path.js';
import type { TaskContext } from '../../system/task-context.js';
import { programFolders, thisHost } from './engine/candidates.js';
import type { Engine } from './engine/engine.js';
import { startWindowsReaper } from './windows-reaper.js';

export interface Reaper {
  /** Tells it whether there is a container to remove. */
  tell(state: 'created' | 'removed'): void;
  /** Has it remove what is left, and resolves once that is done. */
  finish(): Promise<void>;
}

/** Starts the process that removes a container and its folders when this one dies. */
export function startReaper(
  engine: Engine,
  container: string,
  folders: string[],
  { env, ...context }: TaskContext,
): Reaper {
  const search = joinPaths([...programFolders(thisHost(env)), '/usr/bin', '/bin']);
  const withTools = { ...env, [pathKey(env)]: search, CONTAINER_HOST: undefined };
  if (process.platform === 'win32')
    return startWindowsReaper(engine, container, folders, withTools);
  const child = startOutlivingScript(
    path.join(context.folders.resources, 'container', 'reaper.sh'),
    [engine.name, engine.isOwnService ? '' : engine.address, container, ...folders],
    withTools,
  );
  child.stdin.on('error', () => {});
  child.on('error', (error) => context.log.warn(`The reaper did not start: ${error.message}`));
  const closed = new Promise<void>((resolve) => child.once('close', () => resolve()));
  return {
    tell: (state) => void child.stdin.write(`${state}\n`),
    finish() {
      child.stdin.end();
      return closed;
    },
  };
}
