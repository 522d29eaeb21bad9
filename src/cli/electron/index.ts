import fs from 'node:fs';
import path from 'node:path';
import type { TaskContext } from '../../runtimes/context.js';
import { messageOf } from '../../system/failure.js';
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
    if (fs.existsSync(executableIn(dir))) return { dir, origin: 'given' };
    throw new Error(
      `SHINYDESK_ELECTRON_DIST is set, but ${executableIn(dir)} does not exist. ` +
        'Point it at an unpacked Electron, or unset it.',
    );
  }
  const { official, fallback } = cachedDists(folders.cache);
  official.dir = installedByPackage() ?? official.dir;
  return [official, fallback].find(({ dir }) => fs.existsSync(executableIn(dir)));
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
        `Electron could not be downloaded: ${messageOf(error)} Check the connection, or set ` +
          'ELECTRON_MIRROR to a mirror, or SHINYDESK_ELECTRON_DIST to an unpacked Electron.',
        { cause: error },
      );
    }
  }
  context.log.warn(FALLBACK_NOTICE);
  if (!found) await fillOnce(fallback.dir, (work) => unpackFallback(work, context));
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
  const { url } = officialArchive(context.env);
  await context.fetch(url, { method: 'HEAD', signal: AbortSignal.timeout(REACH_TIMEOUT_MS) });
  throw new Error(dir);
}

async function fillOnce(dir: string, make: (work: string) => Promise<string>): Promise<void> {
  fs.mkdirSync(path.dirname(dir), { recursive: true });
  const work = fs.mkdtempSync(`${dir}.partial-`);
  try {
    fs.renameSync(await make(work), dir);
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}
