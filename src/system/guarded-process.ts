import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { maskedDescriptors } from './descriptors.js';
import { OutputTail } from './output-tail.js';
import { startWatchdog, type Watchdog } from './watchdog.js';

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** Set when the program could not be started at all. */
  error?: NodeJS.ErrnoException;
  /** The tail of standard output and standard error. */
  output: string;
}

export interface GuardOptions {
  /** The `resources` folder, which holds the watchdog. */
  resources: string;
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** A private folder to make first, and to remove once the tree has ended. */
  scratch?: string;
  /** All of the program's standard input. Without it, the program reads nothing. */
  input?: string | Promise<string>;
  onOutput?(text: string, stream: 'stdout' | 'stderr'): void;
  /** Lets go of what is open in the private folder, which Windows could otherwise not remove. */
  beforeSweep?(): void;
}

export interface GuardedProcess {
  pid: number | undefined;
  /** Resolves once the process and all that it started are gone. It never rejects. */
  exited: Promise<Exit>;
  output: OutputTail;
  /** Sends SIGINT to the root alone. Windows has no such signal, and nothing happens there. */
  interrupt(): void;
  kill(): Promise<Exit>;
}

const DRAIN_MS = 500;

/** Starts a program, with no shell, whose whole tree ends when it or this process does. */
export function spawnGuarded(
  command: string,
  args: string[],
  options: GuardOptions,
): GuardedProcess {
  // The watchdog comes first, so that there is no moment in which the child is unwatched.
  const watchdog = startWatchdog(options.resources, options.scratch);
  const stdin = options.input === undefined ? 'ignore' : 'pipe';
  let child;
  try {
    if (options.scratch) mkdirSync(options.scratch, { recursive: true, mode: 0o700 });
    child = spawn(command, args, {
      cwd: options.cwd,
      env: { ...(options.env ?? process.env), ...watchdog.markerEnv },
      // Its own process group. On Windows, detaching would open a console instead.
      detached: process.platform !== 'win32',
      stdio: [stdin, 'pipe', 'pipe', ...maskedDescriptors(command, { cwd: options.cwd })],
      windowsHide: true,
    }) as ChildProcessByStdio<Writable | null, Readable, Readable>;
  } catch (error) {
    void watchdog.sweep();
    throw error;
  }
  const { pid } = child;
  if (pid !== undefined) watchdog.watch(pid);
  // A program may exit without reading it.
  child.stdin?.on('error', () => {});
  void Promise.resolve(options.input).then((text) => child.stdin?.end(text));

  const output = new OutputTail();
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      output.push(text);
      options.onOutput?.(text, stream);
    });
  }

  const drained = once(child, 'close').catch(() => {});
  const exited = new Promise<Omit<Exit, 'output'>>((resolve) => {
    child.once('exit', (code, signal) => resolve({ code, signal }));
    child.on('error', (error) => resolve({ code: null, signal: null, error }));
  }).then(async (exit) => {
    options.beforeSweep?.();
    // Descendants hold the pipes open, so the last output arrives only after the sweep.
    await watchdog.sweep();
    await Promise.race([drained, delay(DRAIN_MS, undefined, { ref: false })]);
    child.stdout.destroy();
    child.stderr.destroy();
    return { ...exit, output: output.toString() };
  });

  return {
    pid,
    exited,
    output,
    interrupt() {
      if (process.platform !== 'win32') child.kill('SIGINT');
    },
    async kill() {
      if (pid !== undefined && child.exitCode === null && child.signalCode === null) {
        options.beforeSweep?.();
        await killTree(pid, watchdog);
        child.kill('SIGKILL');
      }
      return exited;
    },
  };
}

async function killTree(pid: number, watchdog: Watchdog): Promise<void> {
  // On Linux tree-kill needs `ps`, which sandboxes lack, and its absence is an uncaught error.
  const lacksPs = process.platform === 'linux' && !existsSync('/bin/ps');
  if (lacksPs || watchdog.holdsWholeTree()) return watchdog.sweep();
  const { default: treeKill } = await import('tree-kill');
  await new Promise((resolve) => treeKill(pid, 'SIGKILL', resolve));
}
