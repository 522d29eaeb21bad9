import type { Failure } from '../shared/failure.js';
import type { Exit } from '../system/guarded-process.js';

/** `runtime` is the name that people know, such as "R". */
export function exitedAtStart(runtime: string, exit: Exit): Failure {
  if (exit.error) {
    return {
      kind: 'runtime-broken',
      title: `${runtime} could not be started.`,
      advice: `Try again. If it keeps happening, install ${runtime} anew.`,
      log: exit.error.message,
    };
  }
  return {
    kind: 'start-failed',
    title: 'The app stopped while it was starting.',
    advice: "Try again. If it keeps happening, send the details to the app's author.",
    log: withCause(runtime, exit),
  };
}

export function crashed(runtime: string, exit: Exit): Failure {
  const memory = exit.signal === 'SIGKILL' ? ' The computer may have run out of memory.' : '';
  return {
    kind: 'crashed',
    title: 'The app stopped unexpectedly.',
    advice: `Restart it to carry on.${memory}`,
    log: withCause(runtime, exit),
  };
}

export function startTimedOut(timeoutMs: number, log: string): Failure {
  return {
    kind: 'start-timeout',
    title: `The app did not start within ${Math.round(timeoutMs / 1000)} seconds.`,
    advice:
      "Close other programs and try again. If it keeps happening, the app's author can allow " +
      'more time with lifecycle.startup_timeout.',
    log,
  };
}

function withCause(runtime: string, { code, signal, output }: Exit): string {
  const cause = signal ? `was ended by ${signal}` : `ended with exit code ${code}`;
  return `${output}\n\n${runtime} ${cause}.`.trim();
}
