import type { Failure } from '../shared/states.js';

/** Carries a failure through `throw`. */
export class FailureError extends Error {
  constructor(
    readonly failure: Failure,
    options?: ErrorOptions,
  ) {
    super(`${failure.title} ${failure.advice}`, options);
  }
}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** The `ENOENT`-style code of a system error. */
export const codeOf = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;

/** Puts anything that was thrown into an end user's words. */
export function toFailure(error: unknown): Failure {
  if (error instanceof FailureError) return error.failure;
  const code = codeOf(error);
  if (code === 'ENOSPC' || code === 'EDQUOT') {
    return {
      kind: 'disk-full',
      title: 'The disk is full.',
      advice: 'Free some space, then try again.',
      log: messageOf(error),
    };
  }
  if (code === 'EACCES' || code === 'EROFS' || code === 'EPERM') {
    return {
      kind: 'no-access',
      title: 'A file or folder that the app needs is locked or read-only.',
      advice: 'Check the permissions of the path named in the details, then try again.',
      log: messageOf(error),
    };
  }
  return {
    kind: 'unexpected',
    title: 'Something unexpected went wrong.',
    advice: "Try again. If it keeps happening, send the details to the app's author.",
    log: error instanceof Error ? error.stack : String(error),
  };
}

/** A failure as plain text, for the log, the clipboard and the terminal. */
export const failureReport = ({ title, advice, log }: Failure): string =>
  `${title} ${advice}${log ? `\n\n${log}` : ''}`;
