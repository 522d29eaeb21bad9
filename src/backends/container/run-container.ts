import { once } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import type { Container } from 'dockerode';
import { messageOf } from '../../system/failure.js';
import { unlessAborted } from '../../system/waiting.js';
import type { RunningApp } from '../backend.js';
import { firstAnswer } from '../requests.js';
import { SECRET_HEADER } from '../secret.js';
import { serverOutput } from '../server-output.js';
import { supervise, type Attempt, type Ending, type Server } from '../supervise.js';
import type { CreatedContainer } from './create.js';
import { engineGone, refusalStatus, type Engine } from './engine/engine.js';

const ANSWER_MS = 30_000;
const KILLED: Ending = { code: null, signal: 'SIGKILL' };

/** Starts a container, waits until its app answers, then watches over it. */
export async function runContainer(
  engine: Engine,
  { container, port, secret, calls, onListening }: CreatedContainer,
  stopSignal: string,
  attempt: Attempt,
): Promise<RunningApp> {
  const ownImage = attempt.manifest.config.container.image;
  const output = serverOutput(secret, attempt.log);
  // Attached before the start, so that no line is missed. With a body, Podman would take the
  // options for the container's input.
  const options = {
    _query: { stream: true, stdout: true, stderr: true },
    _body: {},
    hijack: false,
  };
  const stream = (await unlessAborted(
    container.attach(options),
    attempt.signal,
  )) as unknown as Readable;
  attempt.cleanup.add(() => stream.destroy());
  const sink = (name: 'stdout' | 'stderr') =>
    new PassThrough({ encoding: 'utf8' }).on('data', (text: string) => output.push(text, name));
  container.modem.demuxStream(stream, sink('stdout'), sink('stderr'));
  const closed = once(stream, 'close').catch(() => {});
  await container.start({ abortSignal: attempt.signal });

  let refusesSecret = false;
  const server: Server = {
    name: 'The container',
    port,
    secret,
    output,
    calls,
    ended: closed.then(() => endingOf(container, engine)),
    takesStopRequest: !ownImage,
    interrupt: () => void container.kill({ signal: stopSignal }).catch(() => {}),
    async ready(signal) {
      // An author's own image prints no ready line.
      if (!ownImage) await output.readyLine.then(onListening);
      if ((await firstAnswer(port, signal)) === 403) return;
      // An R Shiny that has no secret refuses each request that comes with one.
      refusesSecret = (await firstAnswer(port, signal, { [SECRET_HEADER]: secret })) === 403;
      attempt.log.warn(
        `${ownImage} does not ask for the secret: other programs on this computer can use the app.`,
      );
    },
  };
  const running = await supervise(server, attempt);
  if (refusesSecret) delete running.headers[SECRET_HEADER];
  return running;
}

/** The output ends with the container, but also when the engine restarts or goes away. */
async function endingOf(container: Container, engine: Engine): Promise<Ending> {
  for (let pause = 20; ; pause = Math.min(pause * 2, 1000)) {
    try {
      const { State } = await container.inspect({ abortSignal: AbortSignal.timeout(ANSWER_MS) });
      if (!State.Running && State.Status !== 'stopping') {
        return State.ExitCode === 137 ? KILLED : { code: State.ExitCode, signal: null };
      }
    } catch (error) {
      return refusalStatus(error) === 404 ? KILLED : engineGone(engine, messageOf(error));
    }
    await delay(pause);
  }
}
