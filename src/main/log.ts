import path from 'node:path';
import { READY_PATTERN } from '../backends/launch-protocol.js';
import type { Config } from '../config/schema.js';
import { expandTilde } from '../system/folders.js';
import type { Logger } from '../system/task-context.js';

type Level = 'debug' | 'info' | 'warn' | 'error';

export interface ShellLog extends Logger {
  file: string;
  /** Resolves once all that was logged so far is in the file. */
  flush(): Promise<void>;
}

const MAX_FILE_BYTES = 5 * 1024 * 1024;
const FLUSH_DELAY_MS = 250;
/** Of a backend's output, for each flush. Past it, the newest is kept. */
const MAX_OUTPUT_CHARS = 256 * 1024;

/**
 * Writes in batches, so that neither loading electron-log nor a flood of output slows the app.
 * `echoes` also shows the app's output in the author's terminal.
 */
export function openLog(logging: Config['logging'], userData: string, echoes: boolean): ShellLog {
  const folder = expandTilde(logging.log_dir ?? 'logs');
  const file = path.resolve(userData, folder, 'main.log');
  let queue: { date: Date; level: Level; data: [string] }[] = [];
  let output = '';
  let dropped = 0;
  let timer: NodeJS.Timeout | undefined;
  let writer: ReturnType<typeof openWriter> | undefined;

  // The terminal may be gone before the app is.
  if (echoes) process.stderr.on('error', () => {});

  const schedule = () => (timer ??= setTimeout(() => void flush(), FLUSH_DELAY_MS));
  const enqueue = (level: Level, text: string) =>
    queue.push({ date: new Date(), level, data: [text] });

  function enqueueOutput(): void {
    if (dropped) enqueue('warn', `${dropped} characters of the app's output were left out.`);
    if (echoes && output) process.stderr.write(output.replace(READY_PATTERN, ''));
    if (output.trim()) enqueue('info', output.trim().replaceAll(/^/gm, '[app] '));
    [output, dropped] = ['', 0];
  }

  async function flush(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    const logger = await (writer ??= openWriter(file, logging.log_level));
    enqueueOutput();
    for (const message of queue) logger.processMessage(message);
    queue = [];
  }

  const at = (level: Level) => (text: string) => {
    enqueueOutput();
    enqueue(level, text);
    schedule();
  };

  return {
    file,
    flush,
    debug: at('debug'),
    info: at('info'),
    warn: at('warn'),
    error: at('error'),
    output(text) {
      output += text;
      if (output.length > 2 * MAX_OUTPUT_CHARS) {
        dropped += output.length - MAX_OUTPUT_CHARS;
        output = output.slice(-MAX_OUTPUT_CHARS);
      }
      schedule();
    },
  };
}

async function openWriter(file: string, level: Level) {
  // The Node entry point: the Electron one would open an IPC channel to every page.
  const { default: logger } = await import('electron-log/node');
  logger.transports.console.level = false;
  Object.assign(logger.transports.file, {
    level,
    maxSize: MAX_FILE_BYTES,
    resolvePathFn: () => file,
  });
  return logger;
}
