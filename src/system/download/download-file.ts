import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { text, type Value } from '../../shared/messages.js';
import { FailureError, messageOf } from '../failure.js';
import { hashFile } from '../files.js';
import { move } from '../moving.js';
import type { TaskContext } from '../task-context.js';
import { unlessAborted } from '../waiting.js';
import { isDiskError, unreachable, wrongSum } from './failures.js';
import { printable } from './secure-fetch.js';
import { sizeOf, transferRest, type Transfer } from './transfer.js';

export interface Download {
  url: string;
  /** It appears only once it is whole. Until then the bytes are in `<file>.part`. */
  file: string;
  /** What it is, in an end user's words: "R 4.6.1". */
  label: Value;
  /** With a sum, a download also resumes where an earlier process left it. */
  sha256?: string;
  /** Allows a plain http address, which an author's own package mirror may have. */
  allowHttp?: boolean;
  maxBytes?: number;
  /** How long the server may stay silent. */
  stallMs?: number;
  /** The pauses before each further attempt. An attempt that got further starts them anew. */
  retryDelaysMs?: number[];
}

const MAX_DOWNLOAD_BYTES = 2e9;

/** Downloads over https, with progress, resume and retries. The caller locks a shared `file`. */
export async function downloadFile(
  download: Download,
  context: TaskContext,
): Promise<{ sha256: string; etag?: string }> {
  const { url, file, label, maxBytes = MAX_DOWNLOAD_BYTES, stallMs = 30_000 } = download;
  const expected = download.sha256?.toLowerCase();
  const partFile = `${file}.part`;
  const transfer: Transfer = { ...download, partFile, maxBytes, stallMs };
  fs.mkdirSync(path.dirname(file), { recursive: true });

  for (const leftOver of expected ? [file, partFile] : []) {
    if (!fs.existsSync(leftOver) || (await hashFile(leftOver)) !== expected) continue;
    await move(leftOver, file);
    return { sha256: expected };
  }

  context.log.info(`Downloading ${printable(url)}`);
  context.report({ detail: text('progress.downloading', { what: label }) });
  // After a wrong sum, download once more from the start: the resumed part may have been damaged.
  for (let isLastTry = false; ; isLastTry = true) {
    await transferWithRetries(transfer, context);
    const sha256 = await hashFile(partFile);
    if (!expected || sha256 === expected) {
      await move(partFile, file);
      return { sha256, etag: transfer.etag };
    }
    fs.rmSync(partFile);
    if (isLastTry) throw wrongSum(label, printable(url), expected, sha256);
    context.log.info(`${printable(url)} arrived damaged; downloading it again.`);
  }
}

async function transferWithRetries(transfer: Transfer, context: TaskContext): Promise<void> {
  const { url, sha256, retryDelaysMs = [500, 1500, 4000] } = transfer;
  let furthest = sizeOf(transfer.partFile);
  for (let failures = 0; ; failures++) {
    // Resuming needs a sum or an ETag, or it might join the halves of two different files.
    if (!sha256 && !transfer.etag) fs.rmSync(transfer.partFile, { force: true });
    try {
      return await transferRest(transfer, context);
    } catch (error) {
      context.signal.throwIfAborted();
      if (error instanceof FailureError && error.failure.kind === 'archive-too-large') {
        fs.rmSync(transfer.partFile, { force: true });
      }
      if (error instanceof FailureError || isDiskError(error)) throw error;
      const size = sizeOf(transfer.partFile);
      if (size > furthest) [furthest, failures] = [size, 0];
      const pause = retryDelaysMs[failures];
      if (pause === undefined) throw unreachable(transfer.label, printable(url), error);
      context.log.info(`The download of ${printable(url)} broke off: ${messageOf(error)}`);
      await unlessAborted(delay(pause, undefined, { signal: context.signal }), context.signal);
    }
  }
}
