import type { AnswerTo, Progress, Question } from '../shared/states.js';
import type { Folders } from './folders.js';

export interface Logger {
  debug(message: string): void;
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
  /** A raw chunk of a child's output, of any size. */
  output(text: string): void;
}

/** What long work needs from whoever runs it: the shell, the command line or a test. */
export interface TaskContext {
  signal: AbortSignal;
  report(progress: Progress): void;
  /** Rejects when the work is cancelled meanwhile. */
  ask<Q extends Question>(question: Q): Promise<AnswerTo<Q>>;
  log: Logger;
  folders: Folders;
  /** The user's environment. Read this one, not `process.env`. */
  env: NodeJS.ProcessEnv;
  /** In the shell this is Chromium's, which knows the system's proxy and certificates. */
  fetch(url: string, init?: RequestInit): Promise<Response>;
  /** The system's proxy for an address, to hand to installers; undefined for a direct route. */
  proxyFor?(url: string): Promise<string | undefined>;
}
