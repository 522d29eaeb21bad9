import path from 'node:path';
import { programFolders } from '../../runtimes/container-engine/candidates.js';
import type { Engine } from '../../runtimes/container-engine/engine.js';
import { thisMachine } from '../../runtimes/container-engine/machine.js';
import type { TaskContext } from '../../runtimes/context.js';
import { joinPaths, pathKey } from '../../runtimes/find/search-path.js';
import { startOutlivingScript } from '../../system/outliving-script.js';

export interface Reaper {
  /** Saves it needless work. */
  tell(state: 'created' | 'removed'): void;
  /** Has it remove what is left, and resolves once that is done. */
  finish(): Promise<void>;
}

type Target = Pick<Engine, 'name' | 'address' | 'isOwnService'>;

/** Starts the process that removes a container and its folders when this one dies. */
export function startReaper(
  engine: Target,
  container: string,
  folders: string[],
  { env, ...context }: TaskContext,
): Reaper {
  const search = joinPaths([...programFolders(thisMachine(env)), '/usr/bin', '/bin']);
  const child = startOutlivingScript(
    path.join(context.folders.resources, 'container', 'reaper'),
    [engine.name, engine.isOwnService ? '' : engine.address, container, ...folders],
    { ...env, [pathKey(env)]: search, CONTAINER_HOST: undefined },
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
