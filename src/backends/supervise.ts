import { failure, type Failure } from '../shared/failure.js';
import { message } from '../shared/messages.js';
import { FailureError } from '../system/failure.js';
import type { Exit } from '../system/guarded-process.js';
import { TIMED_OUT, unlessAborted, within } from '../system/waiting.js';
import type { RunningApp, StartContext } from './backend.js';
import type { CallChannel } from './calls/channel.js';
import { Cleanup } from './cleanup.js';
import { missingPackage } from './missing-package.js';
import { LOOPBACK } from './port.js';
import { requestStop } from './requests.js';
import { SECRET_HEADER } from './secret.js';
import type { ServerOutput } from './server-output.js';

/** How a server exited, or the failure that made us lose sight of it. */
export type Ending = Omit<Exit, 'output'> | Failure;

/** A process or a container that has been started. Running the attempt's cleanup kills it. */
export interface Server {
  /** Such as "R". */
  name: string;
  port: number;
  secret: string;
  output: ServerOutput;
  calls?: CallChannel;
  /** Never rejects. */
  ended: Promise<Ending>;
  /** False for an author's own image, which does not run our launch script. */
  takesStopRequest: boolean;
  /** Resolves once it serves the app. The signal says when to give up. */
  ready(signal: AbortSignal): Promise<void>;
  interrupt(): void;
}

export interface Attempt extends StartContext {
  /** Runs when this attempt at a start fails, or else when the app ends. */
  cleanup: Cleanup;
}

const PORT_ATTEMPTS = 3;
// An app that is still loading has little to clean up, and someone is waiting.
const LOADING_GRACE_MS = 1000;

type Start = (attempt: Attempt) => Promise<RunningApp>;

/** A start that fails leaves nothing behind. */
export async function attemptOnce(context: StartContext, start: Start): Promise<RunningApp> {
  const cleanup = new Cleanup(context.log);
  try {
    return await start({ ...context, cleanup });
  } catch (error) {
    await cleanup.run();
    throw error;
  }
}

/** Another program can take the port while the app loads. The start is then tried again. */
export async function retryingLostPort(
  context: StartContext,
  isLostPort: (error: unknown) => boolean,
  start: Start,
): Promise<RunningApp> {
  for (let count = 1; ; count++) {
    try {
      return await attemptOnce(context, start);
    } catch (error) {
      if (count === PORT_ATTEMPTS || !isLostPort(error)) throw error;
    }
  }
}

/** Races a server's readiness against its exit, the deadline and cancellation, then watches it. */
export async function supervise(server: Server, attempt: Attempt): Promise<RunningApp> {
  const { name, port, secret, output } = server;
  const { cleanup, log, manifest } = attempt;
  const { startup_timeout, shutdown_timeout } = manifest.config.lifecycle;
  // The stop request holds the secret, so it is sent only while the port is known to be the app's.
  let holdsPort = false;
  const ended = server.ended.finally(() => {
    holdsPort = false;
    output.flush();
  });

  async function askToEnd(graceMs: number): Promise<void> {
    const hasAgreed = holdsPort && server.takesStopRequest && (await requestStop(port, secret));
    if (!hasAgreed) server.interrupt();
    if ((await within(graceMs, ended)) !== TIMED_OUT) return;
    log.warn(`${name} did not stop within ${graceMs} ms, and is being ended.`);
  }

  const waiting = new AbortController();
  try {
    const started = Promise.race([server.ready(waiting.signal), ended]);
    const first = withinDeadline(startup_timeout, started, server.calls);
    const outcome = await unlessAborted(first, attempt.signal).finally(() => waiting.abort());
    if (outcome === TIMED_OUT)
      throw new FailureError(startTimedOut(startup_timeout, output.tail()));
    if (outcome) throw new FailureError(failureOf(server, outcome, 'start-failed'));
  } catch (error) {
    await askToEnd(Math.min(shutdown_timeout, LOADING_GRACE_MS));
    throw error;
  }
  holdsPort = true;

  let stopping: Promise<void> | undefined;
  return {
    url: `http://${LOOPBACK}:${port}/`,
    headers: { [SECRET_HEADER]: secret },
    output: output.tail,
    stop: () => (stopping ??= askToEnd(shutdown_timeout).then(() => cleanup.run())),
    exited: ended.then(async (ending) => {
      const isDeliberate = stopping || ('code' in ending && ending.code === 0);
      await cleanup.run();
      return isDeliberate ? {} : { failure: failureOf(server, ending, 'crashed') };
    }),
  };
}

/** An app may show a dialog while it loads, and the user may take any time over that. */
async function withinDeadline<T>(ms: number, started: Promise<T>, calls?: CallChannel) {
  for (;;) {
    const outcome = await within(ms, started);
    if (outcome !== TIMED_OUT || !calls?.hasWaited()) return outcome;
  }
}

export const startTimedOut = (ms: number, log: string) =>
  failure('start-timeout', {
    seconds: Math.round(ms / 1000),
    advice: 'advice.allow-more-time',
    log,
  });

function failureOf({ name, output }: Server, ending: Ending, kind: 'start-failed' | 'crashed') {
  const afterOutput = (line = '') => `${output.tail()}\n\n${line}`.trim();
  if ('kind' in ending) return { ...ending, log: afterOutput(ending.log) };
  const { code, signal, error } = ending;
  if (error) {
    const advice = message('advice.retry-or-install-anew', { runtime: name });
    return failure('runtime-not-started', { runtime: name, advice, log: error.message });
  }
  const cause = signal ? `was ended by ${signal}` : `ended with exit code ${code}`;
  const log = afterOutput(`${name} ${cause}.`);
  if (kind === 'start-failed') return missingPackage(log) ?? failure(kind, { log });
  const advice = signal === 'SIGKILL' ? 'advice.restart-out-of-memory' : 'advice.restart';
  return failure(kind, { advice, log });
}
