import fs from 'node:fs';
import { text } from '../../shared/messages.js';
import { failureError } from '../failure.js';
import type { TaskContext } from '../task-context.js';
import { unlessAborted } from '../waiting.js';
import type { Download } from './download-file.js';
import { formatSize, tooLarge } from './failures.js';
import { printable, secureFetch } from './secure-fetch.js';

export interface Transfer extends Download {
  /** Holds what has arrived so far. */
  partFile: string;
  maxBytes: number;
  stallMs: number;
  /** The server's ETag for the bytes in `partFile`. */
  etag?: string;
}

/** One request for the bytes that are still missing. A plain `Error` is worth another attempt. */
export async function transferRest(transfer: Transfer, context: TaskContext): Promise<void> {
  const request = new AbortController();
  const signal = AbortSignal.any([context.signal, request.signal]);
  const stalled = new Error(`nothing arrived for ${transfer.stallMs / 1000} seconds`);
  const stall = setTimeout(() => request.abort(stalled), transfer.stallMs);
  try {
    const have = sizeOf(transfer.partFile);
    const headers: Record<string, string> = { 'accept-encoding': 'identity' };
    if (have > 0) headers.range = `bytes=${have}-`;
    if (have > 0 && transfer.etag) headers['if-range'] = transfer.etag;
    const { url, allowHttp } = transfer;
    const answer = secureFetch(url, { headers, signal, allowHttp }, context);
    const response = await unlessAborted(answer, signal);
    const start = startOf(response, have, transfer);
    transfer.etag = response.headers.get('etag')?.match(/^".*"$/)?.[0];
    await save(response, start, transfer, { ...context, signal }, () => stall.refresh());
  } finally {
    clearTimeout(stall);
    request.abort();
  }
}

export const sizeOf = (file: string): number =>
  fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;

/** Where in the file the response's body belongs. */
function startOf({ status, headers }: Response, have: number, transfer: Transfer): number {
  if (status === 200) return 0;
  if (status === 206 && headers.get('content-range')?.startsWith(`bytes ${have}-`)) return have;
  if (status === 206 || status === 416) {
    fs.rmSync(transfer.partFile, { force: true });
    throw new Error('the server could not resume the download');
  }
  if (status >= 500 || status === 408 || status === 429) {
    throw new Error(`the server answered with status ${status}`);
  }
  const kind = status === 404 || status === 410 ? 'download-missing' : 'download-refused';
  const log = `${printable(transfer.url)}: the server answered with status ${status}.`;
  throw failureError(kind, { what: transfer.label, advice: 'advice.download-refused', log });
}

async function save(
  response: Response,
  start: number,
  { url, partFile, label: what, maxBytes }: Transfer,
  context: TaskContext,
  onData: () => void,
): Promise<void> {
  const total = totalSize(response, start);
  const checkLimit = (bytes: number) => {
    if (bytes > maxBytes) throw tooLarge(what, printable(url), formatSize(maxBytes));
  };
  checkLimit(total ?? 0);

  let received = start;
  let shown: number | undefined;
  const report = () => {
    const step = Math.floor(total ? (100 * received) / total : received / 1e7);
    if (step === shown) return;
    shown = step;
    const size = total ?? (step > 0 ? received : undefined);
    const detail = size
      ? text('progress.downloading-size', { what, size: formatSize(size) })
      : text('progress.downloading', { what });
    context.report(total ? { detail, percent: Math.min(step, 100) } : { detail });
  };

  const file = await fs.promises.open(partFile, start > 0 ? 'a' : 'w');
  try {
    report();
    const reader = response.body?.getReader();
    while (reader) {
      const { done, value } = await unlessAborted(reader.read(), context.signal);
      if (done) break;
      checkLimit((received += value.length));
      await file.appendFile(value);
      onData();
      report();
    }
  } finally {
    await file.close();
  }
  if (total !== undefined && received < total) throw new Error('the connection closed early');
}

function totalSize({ headers }: Response, start: number): number | undefined {
  // The length of a body that was compressed on the way says nothing about the file.
  if ((headers.get('content-encoding') ?? 'identity') !== 'identity') return undefined;
  const whole = headers.get('content-range')?.match(/\/(\d+)$/)?.[1];
  if (whole) return Number(whole);
  const length = headers.get('content-length');
  return length === null ? undefined : start + Number(length);
}
