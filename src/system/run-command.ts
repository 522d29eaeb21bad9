import { spawnGuarded, type Exit, type GuardOptions } from './guarded-process.js';
import { OutputTail } from './output-tail.js';
import { scratchPath } from './scratch.js';
import type { TaskContext } from './task-context.js';

export interface RunOptions extends GuardOptions {
  signal?: AbortSignal;
  timeoutMs?: number;
  /** Gives it a temporary folder of its own, as R leaves one behind whenever it is killed. */
  privateTemp?: boolean;
}

export interface RunResult extends Exit {
  /** Up to the last 4 MB. */
  stdout: string;
  timedOut: boolean;
}

const STDOUT_LIMIT = 4 * 1024 * 1024;

/** Runs a program to its end. It rejects only on cancellation, once the tree is gone. */
export async function runCommand(
  command: string,
  args: string[],
  options: RunOptions,
): Promise<RunResult> {
  const { signal, timeoutMs } = options;
  signal?.throwIfAborted();
  const stdout = new OutputTail(STDOUT_LIMIT);
  const child = spawnGuarded(command, args, {
    ...options,
    ...(options.privateTemp && withOwnTemp(options.env ?? process.env)),
    onOutput(text, stream) {
      if (stream === 'stdout') stdout.push(text);
      options.onOutput?.(text, stream);
    },
  });
  let timedOut = false;
  const kill = () => void child.kill();
  const expire = () => {
    timedOut = true;
    kill();
  };
  const timer = timeoutMs === undefined ? undefined : setTimeout(expire, timeoutMs);
  signal?.addEventListener('abort', kill);
  const exit = await child.exited;
  clearTimeout(timer);
  signal?.removeEventListener('abort', kill);
  signal?.throwIfAborted();
  return { ...exit, stdout: stdout.toString(), timedOut };
}

/** The options that make a program part of a task: it ends when the task is cancelled. */
export const taskOptions = ({ folders, env, signal }: TaskContext): RunOptions => ({
  resources: folders.resources,
  env,
  signal,
});

function withOwnTemp(env: NodeJS.ProcessEnv): Pick<GuardOptions, 'scratch' | 'env'> {
  const scratch = scratchPath();
  return { scratch, env: { ...env, TMPDIR: scratch } };
}
