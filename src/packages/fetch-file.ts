import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { adviceOf } from '../shared/failure.js';
import { downloadFile } from '../system/download/download-file.js';
import { FailureError } from '../system/failure.js';
import type { TaskContext } from '../system/task-context.js';
import type { Cause } from './failures.js';

export interface FileRequest {
  /** https, http or file. */
  url: string;
  file: string;
  label: string;
  sha256?: string;
  /** Sent to the origin of `url` alone, not to where it redirects. */
  headers?: Record<string, string>;
}

/** Why a file could not be had. */
export interface Miss {
  cause: Cause;
  log: string;
}

/** Fetches a file of a package repository. A miss is an answer, since another one may have it. */
export async function fetchFile(
  { headers, ...request }: FileRequest,
  context: TaskContext,
): Promise<Miss | undefined> {
  const { url, file } = request;
  if (url.startsWith('file:')) {
    const source = fileURLToPath(url);
    if (!fs.existsSync(source))
      return { cause: { kind: 'not-found' }, log: `${source}: no such file.` };
    await fs.promises.copyFile(source, file);
    return undefined;
  }
  const fetch: TaskContext['fetch'] = (address, init) => {
    if (new URL(address).origin !== new URL(url).origin) return context.fetch(address, init);
    const given = Object.fromEntries(new Headers(init?.headers));
    return context.fetch(address, { ...init, headers: { ...given, ...headers } });
  };
  try {
    const download = { ...request, allowHttp: true, retryDelaysMs: [300, 1000] };
    await downloadFile(download, { ...context, fetch });
    return undefined;
  } catch (error) {
    if (!(error instanceof FailureError)) throw error;
    const { kind, log = '' } = error.failure;
    if (kind === 'download-missing') return { cause: { kind: 'not-found' }, log };
    if (kind === 'download-refused') return { cause: { kind: 'refused' }, log };
    if (kind !== 'download-failed') throw error;
    return {
      cause: { kind: /certificate/.test(adviceOf(error.failure)) ? 'certificate' : 'no-network' },
      log,
    };
  }
}

/** One miss for several. A server that did not answer may well have had the file. */
export const worstMiss = (misses: Miss[]): Miss => ({
  cause: misses.find(({ cause }) => cause.kind !== 'not-found')?.cause ?? { kind: 'not-found' },
  log: misses.map(({ log }) => log).join('\n'),
});

/** For steps whose own progress would fight with that of the whole. */
export const quietly = (context: TaskContext): TaskContext => ({ ...context, report() {} });
