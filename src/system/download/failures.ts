import { FailureError, codeOf, messageOf } from '../failure.js';

const failure = (kind: string, title: string, advice: string, log: string) =>
  new FailureError({ kind, title, advice, log });

const TELL_AUTHOR = "Send the details to the app's author.";

export const insecureAddress = (address: string) =>
  failure(
    'download-insecure',
    'A download was refused, because its connection is not encrypted.',
    TELL_AUTHOR,
    `${address}: the address, and each one that it redirects to, must start with https://.`,
  );

export const unreachable = (label: string, address: string, cause: unknown) =>
  failure(
    'download-failed',
    `${label} could not be downloaded.`,
    /CERT|SSL|TLS/.test(describe(cause))
      ? "The server's certificate is not trusted. Check this computer's date, or ask whoever runs your network."
      : 'Check your internet connection and proxy settings, then try again.',
    `${address}: ${describe(cause)}`,
  );

export const refused = (label: string, address: string, status: number) =>
  failure(
    status === 404 || status === 410 ? 'download-missing' : 'download-refused',
    status === 404 || status === 410
      ? `${label} is not at the address that it should be downloaded from.`
      : `The download of ${label} was refused.`,
    "If your network needs a sign-in or blocks downloads, try another one. Otherwise send the details to the app's author.",
    `${address}: the server answered with status ${status}.`,
  );

export const missingFile = (label: string, file: string) =>
  failure(
    'download-missing',
    `The archive of ${label} is missing.`,
    "If it is on a network drive, connect that drive and try again. Otherwise tell the app's author.",
    `${file}: no such file.`,
  );

export const wrongSum = (label: string, address: string, expected: string, actual: string) =>
  failure(
    'download-checksum',
    `The copy of ${label} is not the one that the app expects, so it was not used.`,
    "Try again, on another network if you can. If it keeps happening, send the details to the app's author.",
    `${address}\nExpected SHA-256: ${expected}\nReceived SHA-256: ${actual}`,
  );

export const tooLarge = (label: string, source: string, limit: string) =>
  failure(
    'archive-too-large',
    `${label} is larger than allowed.`,
    TELL_AUTHOR,
    `${source}: the limit is ${limit}.`,
  );

export const badArchive = (label: string, source: string, cause: unknown) =>
  failure(
    'archive-damaged',
    `${label} could not be unpacked.`,
    "Try again. If it keeps happening, send the details to the app's author.",
    `${source}: ${messageOf(cause)}`,
  );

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
