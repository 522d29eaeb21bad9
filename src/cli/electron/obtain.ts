import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import {
  downloadElectron,
  downloadError,
  electronFolder,
  executableIn,
  PINNED_VERSION,
} from '../../packaging/electron-download.js';
import { cachedFolder } from '../../system/cache.js';
import { printable, secureFetch } from '../../system/download/secure-fetch.js';
import { FailureError, messageOf } from '../../system/failure.js';
import type { TaskContext } from '../../system/task-context.js';
import { FALLBACK_VERSION, fallbackNotice, hasFallback, unpackFallback } from './fallback.js';

export interface ElectronDist {
  dir: string;
  origin: 'given' | 'official' | 'fallback';
  /** Unknown for one that was given. */
  version?: string;
}

const OFFICIAL = { version: PINNED_VERSION, platform: process.platform, arch: process.arch };

/** The unpacked Electron that is already on this machine, if any. It downloads nothing. */
export function findElectron({ env, folders }: TaskContext): ElectronDist | undefined {
  if (env.SHINYDESK_ELECTRON_DIST) {
    const dir = path.resolve(env.SHINYDESK_ELECTRON_DIST);
    if (isWhole(dir)) return { dir, origin: 'given' };
    throw new Error(
      `SHINYDESK_ELECTRON_DIST is set, but ${executableIn(dir)} does not exist. Point it at an unpacked Electron, or unset it.`,
    );
  }
  // The `electron` package's own installer puts it there, if someone has run that.
  const inPackage = path.join(
    createRequire(import.meta.url).resolve('electron/package.json'),
    '../dist',
  );
  const places = [inPackage, electronFolder(OFFICIAL, folders.cache)].map(officialAt);
  return [...places, fallbackIn(folders.cache)].find(({ dir }) => isWhole(dir));
}

/** An Electron for `run`, `verify` and the tests: the official one wherever it can be had. */
export async function obtainElectron(context: TaskContext): Promise<ElectronDist> {
  const found = findElectron(context);
  if (found && found.origin !== 'fallback') return found;
  const probe = hasFallback ? (url: string) => requireSource(url, context) : undefined;
  try {
    return officialAt(await downloadElectron(OFFICIAL, context, probe));
  } catch (error) {
    context.signal.throwIfAborted();
    if (!(error instanceof AbsentSource)) throw downloadError(error, 'SHINYDESK_ELECTRON_DIST');
    context.log.warn(fallbackNotice(error.message));
  }
  const fallback = fallbackIn(context.folders.cache);
  await cachedFolder({ path: fallback.dir, label: 'Electron', isWhole }, context, unpackFallback);
  return fallback;
}

/** The one cause that allows the fallback. A wrong checksum or a broken transfer is an error. */
class AbsentSource extends Error {}

/** Asks once, so that a machine that is offline does not sit through each retry of the download. */
async function requireSource(url: string, context: TaskContext): Promise<void> {
  const signal = AbortSignal.any([context.signal, AbortSignal.timeout(30_000)]);
  try {
    const response = await secureFetch(url, { signal, allowHttp: true }, context);
    await response.body?.cancel();
    if (!response.ok) throw new Error(`the server answered with status ${response.status}`);
  } catch (error) {
    // A server that is slow, or that redirects to plain http, is there: the download judges it.
    if (signal.aborted || error instanceof FailureError) return;
    throw new AbsentSource(`${printable(url)}: ${messageOf((error as Error).cause ?? error)}`);
  }
}

const officialAt = (dir: string): ElectronDist => ({
  dir,
  origin: 'official',
  version: PINNED_VERSION,
});

function fallbackIn(cache: string): ElectronDist {
  const dir = path.join(cache, 'electron', `${FALLBACK_VERSION}-fallback`);
  return { dir, origin: 'fallback', version: FALLBACK_VERSION };
}

const isWhole = (dir: string) => fs.existsSync(executableIn(dir));
