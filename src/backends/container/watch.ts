import { once } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import type { Container } from 'dockerode';
import { messageOf } from '../../system/failure.js';
import type { Exit } from '../../system/guarded-process.js';
import { statusOf } from './engine/engine.js';

export type Ending =
  ({ kind: 'exited' } & Pick<Exit, 'code' | 'signal'>) | { kind: 'engine-gone'; detail: string };

export interface Attachment {
  /** Call once the container has been started. It never rejects. */
  ended(): Promise<Ending>;
  close(): void;
}

const ANSWER_MS = 30_000;
const KILLED: Ending = { kind: 'exited', code: null, signal: 'SIGKILL' };

/** Follows a container's output. Done before its start, so that no line is missed. */
export async function attach(
  container: Container,
  onOutput: (text: string, stream: 'stdout' | 'stderr') => void,
): Promise<Attachment> {
  const _query = { stream: true, stdout: true, stderr: true };
  // With a body, Podman would take the options for the container's input.
  const options = { _query, _body: {}, hijack: false };
  const stream = (await container.attach(options)) as unknown as Readable;
  const sinks = (['stdout', 'stderr'] as const).map((name) =>
    new PassThrough({ encoding: 'utf8' }).on('data', (text: string) => onOutput(text, name)),
  );
  container.modem.demuxStream(stream, sinks[0]!, sinks[1]!);
  const closed = once(stream, 'close').catch(() => {});
  return {
    ended: () => closed.then(() => ending(container)),
    close: () => void stream.destroy(),
  };
}

/** The output ends with the container, but also when the engine restarts or goes away. */
async function ending(container: Container): Promise<Ending> {
  for (let pause = 20; ; pause = Math.min(pause * 2, 1000)) {
    try {
      const { State } = await container.inspect({ abortSignal: AbortSignal.timeout(ANSWER_MS) });
      if (!State.Running && State.Status !== 'stopping') {
        return State.ExitCode === 137
          ? KILLED
          : { kind: 'exited', code: State.ExitCode, signal: null };
      }
    } catch (error) {
      return statusOf(error) === 404 ? KILLED : { kind: 'engine-gone', detail: messageOf(error) };
    }
    await delay(pause);
  }
}
