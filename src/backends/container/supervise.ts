import type { Failure } from '../../shared/failure.js';
import { FailureError } from '../../system/failure.js';
import { OutputTail } from '../../system/output-tail.js';
import { deferred, TIMED_OUT, unlessAborted, within } from '../../system/waiting.js';
import type { AppExit, StartContext } from '../backend.js';
import { secretBlanker } from '../blank-secret.js';
import { crashed, exitedAtStart, startTimedOut } from '../failures.js';
import { readyLineDetector } from '../launch-protocol.js';
import type { SupervisedServer } from '../native/supervise.js';
import { requestStop } from '../stop-request.js';
import type { Cleanup } from './cleanup.js';
import type { Created } from './create.js';
import type { Engine } from './engine/engine.js';
import { engineGone } from './engine/failures.js';
import { firstAnswer } from './readiness.js';
import { attach, type Ending } from './watch.js';

/** Starts a container, waits until its app answers, then watches over it. */
export async function superviseContainer(
  engine: Engine,
  { container, port, secret, onListening }: Created,
  stopSignal: string,
  context: StartContext,
  cleanup: Cleanup,
): Promise<SupervisedServer> {
  const { lifecycle, container: settings } = context.manifest.config;
  const tail = new OutputTail();
  const listening = deferred();
  const sawReadyLine = readyLineDetector();
  const write = (text: string) => {
    tail.push(text);
    context.log.output(text);
  };
  const streams = { stdout: secretBlanker(secret, write), stderr: secretBlanker(secret, write) };
  const output = () => tail.toString();
  const describe = (ending: Ending, ofExit: typeof crashed): Failure =>
    ending.kind === 'engine-gone'
      ? engineGone(engine.name, `${output()}\n\n${ending.detail}`.trim())
      : ofExit('The container', { ...ending, output: output() });

  const attaching = attach(container, (text, stream) => {
    if (stream === 'stdout' && sawReadyLine(text)) listening.resolve();
    streams[stream](text);
  });
  const attachment = await unlessAborted(attaching, context.signal);
  cleanup.add(() => attachment.close());
  await container.start({ abortSignal: context.signal });
  // Once it has, its port may be another program's, which must not be sent the secret.
  let hasEnded = false;
  const ended = attachment.ended().finally(() => (hasEnded = true));

  const probing = new AbortController();
  // An author's own image prints no ready line.
  const answered = (settings.image ? Promise.resolve() : listening.promise.then(onListening)).then(
    () => firstAnswer(port, probing.signal),
  );
  const first = within(lifecycle.startup_timeout, Promise.race([answered, ended]));
  const outcome = await unlessAborted(first, context.signal).finally(() => probing.abort());
  if (outcome === TIMED_OUT)
    throw new FailureError(startTimedOut(lifecycle.startup_timeout, output()));
  if (typeof outcome !== 'number') throw new FailureError(describe(outcome, exitedAtStart));
  if (outcome !== 403) {
    context.log.warn(
      `${settings.image} does not ask for the secret: other programs on this computer can use the app.`,
    );
  }

  async function interruptThenRemove(): Promise<void> {
    const hasAgreed = !settings.image && !hasEnded && (await requestStop(port, secret));
    const signalled = hasAgreed
      ? Promise.resolve()
      : container.kill({ signal: stopSignal }).catch(() => {});
    if (
      (await within(
        lifecycle.shutdown_timeout,
        signalled.then(() => ended),
      )) === TIMED_OUT
    ) {
      context.log.warn(
        `The container did not stop within ${lifecycle.shutdown_timeout} ms, and is being ended.`,
      );
    }
    await cleanup.run();
  }
  let stopping: Promise<void> | undefined;
  return {
    output,
    stop: () => (stopping ??= interruptThenRemove()),
    exited: ended.then(async (ending): Promise<AppExit> => {
      const isDeliberate = stopping || (ending.kind === 'exited' && ending.code === 0);
      await cleanup.run();
      return isDeliberate ? {} : { failure: describe(ending, crashed) };
    }),
  };
}
