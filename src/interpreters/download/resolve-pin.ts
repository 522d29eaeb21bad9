import path from 'node:path';
import { LANGUAGE_NAME } from '../../shared/states.js';
import { SUFFIX, withCacheLock } from '../../system/cache.js';
import { downloadFile } from '../../system/download/download-file.js';
import { badArchive } from '../../system/download/failures.js';
import { secureFetch } from '../../system/download/secure-fetch.js';
import { FailureError } from '../../system/failure.js';
import { digestOf } from '../../system/files.js';
import { removeTree } from '../../system/moving.js';
import { isRecord, openStore } from '../../system/store.js';
import type { TaskContext } from '../../system/task-context.js';
import { archiveFormat } from '../../system/unpack/unpack.js';
import { runtimeLabel, type DownloadSource } from './layout.js';
import { obtainRuntime } from './obtain.js';
import { PINNED_VERSIONS } from './pins.js';
import {
  isSupported,
  isThisMachine,
  noBuild,
  type RuntimeBuild,
  type RuntimeRequest,
} from './provider.js';
import { findPythonBuild } from './python-builds.js';
import { findRBuild } from './r-builds.js';

interface Pin extends Required<RuntimeBuild> {
  /** Of the archive that the sum was taken from, when the provider publishes no sum. */
  etag?: string;
  checkedAt: number;
}

const PIN_FORMAT = 1;
const LATEST_HOLDS_MS = 7 * 24 * 3600 * 1000;
const HEAD_TIMEOUT_MS = 15_000;

/** Finds the build for a request. The answer is cached, so asking again needs no network. */
export async function resolvePin(
  request: RuntimeRequest,
  refresh: boolean,
  context: TaskContext,
): Promise<DownloadSource> {
  if (!isSupported(request)) throw noBuild(request);
  const entry = { path: pinFile(request, context), label: LANGUAGE_NAME[request.language] };
  const store = openStore(entry.path, PIN_FORMAT, isPin);
  const holds = (pin: Pin) =>
    !refresh && (request.version !== 'latest' || Date.now() - pin.checkedAt < LATEST_HOLDS_MS);

  const cached = store.read();
  if (cached && holds(cached)) return sourceOf(cached);
  return withCacheLock(entry, context, async (locked) => {
    const earlier = store.read();
    if (earlier && holds(earlier)) return sourceOf(earlier);
    const found = await askProvider(request, earlier, entry.path + SUFFIX.work, locked);
    store.write({ ...found, checkedAt: Date.now() });
    return sourceOf(found);
  });
}

async function askProvider(
  request: RuntimeRequest,
  earlier: Pin | undefined,
  work: string,
  context: TaskContext,
): Promise<Omit<Pin, 'checkedAt'>> {
  try {
    const build = await (request.language === 'r' ? findRBuild : findPythonBuild)(request, context);
    if (build.sha256) return { ...build, sha256: build.sha256 };
    if (earlier?.url === build.url && (await isUnchanged(earlier, context))) return earlier;
    return { ...build, ...(await measure(build, request, work, context)) };
  } catch (error) {
    if (!(error instanceof FailureError)) throw error;
    const { kind, log } = error.failure;
    if (kind === 'download-missing') throw noBuild(request, log);
    if (!earlier || (kind !== 'download-failed' && kind !== 'download-untrusted')) throw error;
    const label = runtimeLabel(request.language, earlier.version);
    context.log.warn(`The download site cannot be reached; taking ${label}, as last time.`);
    return earlier;
  }
}

/** Posit may build an archive again under the same address. */
async function isUnchanged({ url, etag }: Pin, context: TaskContext): Promise<boolean> {
  const signal = AbortSignal.any([context.signal, AbortSignal.timeout(HEAD_TIMEOUT_MS)]);
  const response = await secureFetch(url, { method: 'HEAD', signal }, context).catch(() => {});
  return !!response?.ok && response.headers.get('etag') === etag;
}

/** Downloads an archive to learn its sum. One for this machine is then kept in the cache. */
async function measure(
  { url, version }: RuntimeBuild,
  request: RuntimeRequest,
  work: string,
  context: TaskContext,
) {
  const label = runtimeLabel(request.language, version);
  const file = path.join(work, 'archive');
  try {
    const { sha256, etag } = await downloadFile({ url, file, label }, context);
    if (!archiveFormat(file)) throw badArchive(label, url, 'what arrived is not an archive.');
    if (request.keep || isThisMachine(request)) {
      const source = sourceOf({ version, url: file, sha256 });
      await obtainRuntime(request.language, source, context, request.platform);
    }
    return { sha256, etag };
  } finally {
    await removeTree(work);
  }
}

function pinFile(request: RuntimeRequest, context: TaskContext): string {
  const { language, version, preferred, range, platform, arch } = request;
  // The default version is an input, so that a release with a newer default makes a new pin.
  const inputs = JSON.stringify([version ?? PINNED_VERSIONS[language], preferred, range]);
  const digest = digestOf(inputs).slice(0, 8);
  const name = [language, version ?? 'default', platform, arch, digest].join('-');
  return path.join(context.folders.cache, 'pins', `${name}.json`);
}

const sourceOf = ({ version, url, sha256 }: Required<RuntimeBuild>): DownloadSource => ({
  kind: 'download',
  version,
  url,
  sha256,
});

const isPin = (value: unknown): value is Pin =>
  isRecord(value) &&
  typeof value.version === 'string' &&
  typeof value.url === 'string' &&
  typeof value.sha256 === 'string' &&
  /^[\da-f]{64}$/.test(value.sha256) &&
  typeof value.checkedAt === 'number';
