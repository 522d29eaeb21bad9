import type { Value } from '../../shared/messages.js';
import { codeOf, failureError, messageOf } from '../failure.js';

export function unreachable(what: Value, address: string, cause: unknown) {
  const reason = describe(cause);
  const log = `${address}: ${reason}`;
  return /CERT|SSL|TLS/.test(reason)
    ? failureError('download-untrusted', { what, advice: 'advice.download-untrusted', log })
    : failureError('download-failed', { what, advice: 'advice.check-connection', log });
}

export function wrongSum(
  what: Value,
  address: string,
  expected: string,
  actual: string,
  kind = 'SHA-256',
) {
  const log = `${address}\nExpected ${kind}: ${expected}\nReceived ${kind}: ${actual}`;
  return failureError('download-checksum', { what, advice: 'advice.download-checksum', log });
}

export function tooLarge(what: Value, source: string, limit: string) {
  const log = `${source}: the limit is ${limit}.`;
  return failureError('archive-too-large', { what, advice: 'advice.report', log });
}

export const badArchive = (what: Value, source: string, cause: unknown) =>
  failureError('archive-damaged', { what, log: `${source}: ${messageOf(cause)}` });

/** Whether the disk is to blame, which neither another attempt nor another archive would cure. */
export const isDiskError = (error: unknown): boolean =>
  ['ENOSPC', 'EDQUOT', 'EACCES', 'EPERM', 'EROFS', 'EIO'].includes(codeOf(error) ?? '');

export function formatSize(bytes: number): string {
  if (bytes >= 1e9) return `${Number((bytes / 1e9).toFixed(1))} GB`;
  return bytes >= 1e6 ? `${Math.round(bytes / 1e6)} MB` : `${Math.ceil(bytes / 1e3)} kB`;
}

/** Node's fetch says "fetch failed" and keeps the reason in `cause`. */
function describe(error: unknown): string {
  const reason = error instanceof Error && error.cause ? error.cause : error;
  const code = codeOf(reason);
  const message = messageOf(reason);
  return typeof code === 'string' && !message.includes(code) ? `${message} (${code})` : message;
}
