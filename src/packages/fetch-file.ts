import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { downloadFile, type Download } from '../system/download/download-file.js';
import { wrongSum } from '../system/download/failures.js';
import { printable } from '../system/download/secure-fetch.js';
import { toFailure } from '../system/failure.js';
import { hashFile } from '../system/files.js';
import type { TaskContext } from '../system/task-context.js';
import type { Cause } from './failures.js';

/** Its `url` may be https, http or file. */
export interface FileRequest extends Download {
  /** Sent to the origin of `url` alone, not to where it redirects. */
  headers?: Record<string, string>;
}

/** Why a file could not be fetched. */
export interface FetchProblem {
  cause: Cause;
  log: string;
}

const CAUSES: Partial<Record<string, Cause>> = {
  'download-missing': { kind: 'not-found' },
  'download-refused': { kind: 'refused' },
  'download-untrusted': { kind: 'certificate' },
  'download-failed': { kind: 'no-network' },
};

export const notFound = (log: string): FetchProblem => ({ cause: { kind: 'not-found' }, log });

/** Fetches a repository's file. It returns a problem, since another repository may have the file. */
export async function fetchFile(
  { headers, ...request }: FileRequest,
  context: TaskContext,
): Promise<FetchProblem | undefined> {
  const { url, file } = request;
  if (url.startsWith('file:')) {
    const source = fileURLToPath(url);
    if (!fs.existsSync(source)) return notFound(`${source}: no such file.`);
    await fs.promises.copyFile(source, file);
    if (request.sha256) await requireSum(request, { algorithm: 'sha256', value: request.sha256 });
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
    const { kind, log = '' } = toFailure(error);
    if (!CAUSES[kind]) throw error;
    return { cause: CAUSES[kind], log };
  }
}

export interface Checksum {
  algorithm: 'sha256' | 'md5';
  value: string;
}

/** A wrong sum is thrown, not returned as a problem, so that no other source is tried after it. */
export async function requireSum(
  { url, file, label }: Download,
  { algorithm, value }: Checksum,
): Promise<void> {
  const actual = await hashFile(file, { algorithm });
  if (actual === value.toLowerCase()) return;
  throw wrongSum(label, printable(url), value, actual, algorithm === 'md5' ? 'MD5' : undefined);
}

/** Tries each address in turn, until one gives no problem. */
export async function fetchFirst(
  urls: string[],
  fetchOne: (url: string) => Promise<FetchProblem | undefined>,
) {
  const problems: FetchProblem[] = [];
  for (const url of urls) {
    const problem = await fetchOne(url);
    if (!problem) return undefined;
    problems.push(problem);
  }
  return mergeProblems(problems);
}

/** Sums up several problems. Any cause beats "not found": a silent server may have the file. */
export const mergeProblems = (problems: FetchProblem[]): FetchProblem => ({
  cause: problems.find(({ cause }) => cause.kind !== 'not-found')?.cause ?? { kind: 'not-found' },
  log: problems.map(({ log }) => log).join('\n'),
});

/** Drops a step's progress reports, which would overwrite those of the whole installation. */
export const quietly = (context: TaskContext): TaskContext => ({ ...context, report() {} });
