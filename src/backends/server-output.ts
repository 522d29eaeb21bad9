import { OutputTail } from '../system/output-tail.js';
import type { Logger } from '../system/task-context.js';
import { deferred } from '../system/waiting.js';
import { readyLineDetector } from './launch-protocol.js';
import { secretBlanker } from './secret.js';

export type ServerOutput = ReturnType<typeof serverOutput>;

/** Logs what a server prints and keeps its tail, both without the secret. */
export function serverOutput(secret: string, log: Logger) {
  const tail = new OutputTail();
  const ready = deferred();
  const sawReadyLine = readyLineDetector();
  const write = (text: string) => {
    tail.push(text);
    log.output(text);
  };
  const streams = { stdout: secretBlanker(secret, write), stderr: secretBlanker(secret, write) };
  return {
    readyLine: ready.promise,
    tail: () => tail.toString(),
    flush: () => Object.values(streams).forEach((stream) => stream.flush()),
    push: (text: string, stream: 'stdout' | 'stderr') => {
      if (stream === 'stdout' && sawReadyLine(text)) ready.resolve();
      streams[stream].push(text);
    },
  };
}
