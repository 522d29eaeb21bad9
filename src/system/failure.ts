import { adviceOf, failure, titleOf, type Failure, type FailureKind } from '../shared/failure.js';

/** Carries a failure through `throw`. */
export class FailureError extends Error {
  constructor(
    readonly failure: Failure,
    options?: ErrorOptions,
  ) {
    super(`${titleOf(failure)} ${adviceOf(failure)}`, options);
  }
}

/** An error that carries `failure(kind, details)`, ready to throw. */
export const failureError = <Kind extends FailureKind>(...args: Parameters<typeof failure<Kind>>) =>
  new FailureError(failure(...args));

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** The `ENOENT`-style code of a system error. */
export const codeOf = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;

/** What `read` returns, or undefined if it throws. For look-ups whose errors do not matter. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The failure behind anything that was thrown. */
export function toFailure(error: unknown): Failure {
  if (error instanceof FailureError) return error.failure;
  const [code = '', log] = [codeOf(error), messageOf(error)];
  if (['ENOSPC', 'EDQUOT'].includes(code)) {
    return failure('disk-full', { advice: 'advice.free-space', log });
  }
  if (['EACCES', 'EROFS', 'EPERM'].includes(code)) {
    return failure('no-access', { advice: 'advice.check-access', log });
  }
  return failure('unexpected', { log: error instanceof Error ? error.stack : log });
}
