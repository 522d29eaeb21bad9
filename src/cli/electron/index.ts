import fs from 'node:fs';
import path from 'node:path';
import { cachedFolder } from '../../system/cache.js';
import { downloadFile } from '../../system/download/download-file.js';
import { secureFetch } from '../../system/download/secure-fetch.js';
import { FailureError, messageOf } from '../../system/failure.js';
import type { TaskContext } from '../../system/task-context.js';
import { unpackArchive } from '../../system/unpack/unpack.js';
import { FALLBACK_NOTICE, FALLBACK_VERSION, hasFallback, unpackFallback } from './fallback.js';
import { executableIn, installedByPackage, officialArchive, PINNED_VERSION } from './official.js';

export interface ElectronDist {
  dir: string;
  origin: 'given' | 'official' | 'fallback';
  /** Unknown for one that was given. */
  version?: string;
}

const REACH_TIMEOUT_MS = 5000;

/** The unpacked Electron that is already on this machine, if any. It downloads nothing. */
export function findElectron({ env, folders }: TaskContext): ElectronDist | undefined {
  if (env.SHINYDESK_ELECTRON_DIST) {
    const dir = path.resolve(env.SHINYDESK_ELECTRON_DIST);
    if (isWhole(dir)) return { dir, origin: 'given' };
    throw new Error(
      `SHINYDESK_ELECTRON_DIST is set, but ${executableIn(dir)} does not exist. ` +
        'Point it at an unpacked Electron, or unset it.',
    );
  }
  const { official, fallback } = cachedDists(folders.cache);
  official.dir = installedByPackage() ?? official.dir;
  return [official, fallback].find(({ dir }) => isWhole(dir));
}

/** An Electron for `run`, `verify` and the tests: the official one wherever it can be had. */
export async function obtainElectron(context: TaskContext): Promise<ElectronDist> {
  const found = findElectron(context);
  if (found && found.origin !== 'fallback') return found;
  const { official, fallback } = cachedDists(context.folders.cache);
  try {
    await downloadOfficial(official.dir, context);
    return official;
  } catch (error) {
    context.signal.throwIfAborted();
    if (!hasFallback) {
      throw new Error(
        `Electron could not be downloaded: ${reasonOf(error)}\nCheck the connection, or set ` +
          'ELECTRON_MIRROR to a mirror, or SHINYDESK_ELECTRON_DIST to an unpacked Electron.',
        { cause: error },
      );
    }
  }
  context.log.warn(FALLBACK_NOTICE);
  await cachedFolder({ path: fallback.dir, label: 'Electron', isWhole }, context, unpackFallback);
  return fallback;
}

function cachedDists(cache: string): Record<'official' | 'fallback', ElectronDist> {
  const at = (name: string) => path.join(cache, 'electron', name);
  return {
    official: {
      dir: at(`${PINNED_VERSION}-${process.arch}`),
      origin: 'official',
      version: PINNED_VERSION,
    },
    fallback: {
      dir: at(`${FALLBACK_VERSION}-fallback`),
      origin: 'fallback',
      version: FALLBACK_VERSION,
    },
  };
}

async function downloadOfficial(dir: string, context: TaskContext): Promise<void> {
  const archive = officialArchive(context.env);
  // Without this, a machine that is offline would sit through each retry before it falls back.
  const signal = AbortSignal.any([context.signal, AbortSignal.timeout(REACH_TIMEOUT_MS)]);
  if (hasFallback) await secureFetch(archive.url, { method: 'HEAD', signal }, context);
  await installElectron(archive, dir, `Electron ${PINNED_VERSION}`, context);
}

/** Downloads a build of Electron to `dir` in the cache, unless it is there. */
export async function installElectron(
  archive: { url: string; sha256: string },
  dir: string,
  label: string,
  context: TaskContext,
): Promise<void> {
  await cachedFolder({ path: dir, label, isWhole }, context, async (destination, locked, work) => {
    const file = path.join(work, 'archive');
    await downloadFile({ ...archive, file, label }, locked);
    await unpackArchive({ archive: file, destination, label }, locked);
  });
}

const reasonOf = (error: unknown) =>
  (error instanceof FailureError && error.failure.log) || messageOf(error);

const isWhole = (dir: string) => fs.existsSync(executableIn(dir));
