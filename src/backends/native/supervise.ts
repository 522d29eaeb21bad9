import { FailureError } from '../../system/failure.js';
import { spawnGuarded } from '../../system/guarded-process.js';
import { deferred, TIMED_OUT, unlessAborted, within } from '../../system/waiting.js';
import type { RunningApp, StartContext } from '../backend.js';
import { crashed, exitedAtStart, startTimedOut } from '../failures.js';
import { readyLineDetector } from '../launch-protocol.js';
import { requestStop } from '../stop-request.js';

export interface ServerLaunch {
  /** The name that people know, such as "R". */
  runtime: string;
  command: string;
  args: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** The server's temporary folder: made before it starts, and removed after it. */
  scratch: string;
  /** Blanked out of all output, should the app print its requests. */
  secret: string;
  /** Where it answers on loopback, once it is ready. */
  port: number;
}

export type SupervisedServer = Pick<RunningApp, 'exited' | 'stop' | 'output'>;

/** Runs a launch script until it says that it listens, then watches over it. */
export async function superviseServer(
  launch: ServerLaunch,
  context: StartContext,
): Promise<SupervisedServer> {
  context.signal.throwIfAborted();
  const { startup_timeout, shutdown_timeout } = context.manifest.config.lifecycle;
  const redact = (text: string) => text.replaceAll(launch.secret, '[secret]');
  const ready = deferred<'ready'>();
  const sawReadyLine = readyLineDetector();
  let isListening = false;

  const child = spawnGuarded(launch.command, launch.args, {
    resources: context.folders.resources,
    cwd: launch.cwd,
    env: launch.env,
    scratch: launch.scratch,
    onOutput(text, stream) {
      if (!isListening && stream === 'stdout' && sawReadyLine(text)) ready.resolve('ready');
      context.log.output(redact(text));
    },
  });
  const output = () => redact(child.output.toString());
  const ended = child.exited.then((exit) => {
    isListening = false;
    return { ...exit, output: output() };
  });

  async function interruptThenKill(graceMs: number): Promise<void> {
    // Only while the port is known to be the app's, as the request holds the secret.
    const hasAgreed = isListening && (await requestStop(launch.port, launch.secret));
    if (!hasAgreed) child.interrupt();
    if ((await within(graceMs, ended)) !== TIMED_OUT) return;
    context.log.warn(`${launch.runtime} did not stop within ${graceMs} ms, and is being ended.`);
    await child.kill();
  }

  try {
    const first = within(startup_timeout, Promise.race([ready.promise, ended]));
    const outcome = await unlessAborted(first, context.signal);
    if (outcome === TIMED_OUT) throw new FailureError(startTimedOut(startup_timeout, output()));
    if (outcome !== 'ready') throw new FailureError(exitedAtStart(launch.runtime, outcome));
  } catch (error) {
    // An app that is still loading has little to clean up, and someone is waiting.
    await interruptThenKill(Math.min(shutdown_timeout, 1000));
    throw error;
  }
  isListening = true;

  let stopping: Promise<void> | undefined;
  return {
    output,
    stop: () => (stopping ??= interruptThenKill(shutdown_timeout)),
    exited: ended.then((exit) =>
      stopping || exit.code === 0 ? {} : { failure: crashed(launch.runtime, exit) },
    ),
  };
}
