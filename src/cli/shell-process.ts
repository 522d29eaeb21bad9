import { spawn } from 'node:child_process';
import { once } from 'node:events';
import readline from 'node:readline';
import type { Change } from '../shared/watching.js';
import { within } from '../system/waiting.js';

export interface ShellCommand {
  executable: string;
  args: string[];
  env: NodeJS.ProcessEnv;
}

// Chromium reports each service that a desktop lacks as an error.
const CHROMIUM_NOISE = /^\[\d+:[\d/.]+:(ERROR|WARNING):/;
const SANDBOX_REFUSED = /SUID sandbox helper|No usable sandbox/;

const SANDBOX_ADVICE =
  "This system keeps Chromium's sandbox from starting, as Ubuntu does since 24.04. " +
  "See 'The sandbox cannot start' in docs/troubleshooting.md.";

/** Runs the shell to its end, and gives its exit code. It quits in good order when aborted. */
export async function runShell(
  { executable, args, env }: ShellCommand,
  signal: AbortSignal,
  onLine: (line: string, stream: 'stdout' | 'stderr') => void,
  onStart?: (tell: (change: Change) => void) => void,
): Promise<number> {
  signal.throwIfAborted();
  const { ELECTRON_RUN_AS_NODE: _asNode, ...cleanEnv } = env;
  const child = spawn(executable, [...args, ...rootFlags()], {
    env: cleanEnv,
    // Detached, or the terminal's Ctrl-C would also hit Chromium's helper processes. The shell
    // quits when the IPC channel closes, so it still does not outlive this process.
    detached: true,
    // Chromium on Linux takes descriptor 3 for its own.
    stdio: ['ignore', 'pipe', 'pipe', 'ignore', 'ipc'],
  });
  const streams = (['stdout', 'stderr'] as const).map((name) =>
    readline.createInterface(child[name]!).on('line', (line) => {
      if (!CHROMIUM_NOISE.test(line)) onLine(line, name);
      if (SANDBOX_REFUSED.test(line)) onLine(SANDBOX_ADVICE, 'stderr');
    }),
  );
  const drained = Promise.all(streams.map((lines) => once(lines, 'close')));
  onStart?.((change) => child.connected && child.send(change, () => {}));
  const quit = () => child.connected && child.disconnect();
  signal.addEventListener('abort', quit);
  try {
    const [code] = (await once(child, 'exit')) as [number | null];
    // A browser that the app opened may hold the pipes for hours.
    await within(500, drained);
    return code ?? 1;
  } finally {
    signal.removeEventListener('abort', quit);
    child.stdout?.destroy();
    child.stderr?.destroy();
    quit();
  }
}

/** Chromium refuses to start as root with its sandbox on. Nobody else gets this flag. */
export const rootFlags = (): string[] => (process.getuid?.() === 0 ? ['--no-sandbox'] : []);
