import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { cachedFolder, SUFFIX, withCacheLock } from '../system/cache.js';
import { downloadFile } from '../system/download/download-file.js';
import { FailureError, messageOf } from '../system/failure.js';
import { linkOrCopy } from '../system/files.js';
import { withScratch } from '../system/scratch.js';
import type { TaskContext } from '../system/task-context.js';
import { unpackArchive } from '../system/unpack/unpack.js';

const require = createRequire(import.meta.url);

/** The version of the `electron` package, which also holds the checksums of its builds. */
export const PINNED_VERSION = (require('electron/package.json') as { version: string }).version;

export interface ElectronBuild {
  version: string;
  platform: NodeJS.Platform;
  arch: string;
}

export function executableIn(dist: string, platform = process.platform): string {
  if (platform === 'darwin') return path.join(dist, 'Electron.app/Contents/MacOS/Electron');
  return path.join(dist, platform === 'win32' ? 'electron.exe' : 'electron');
}

export function electronFolder({ version, platform, arch }: ElectronBuild, cache: string): string {
  const parts = platform === process.platform ? [version, arch] : [version, platform, arch];
  return path.join(cache, 'electron', parts.join('-'));
}

/** The folder of an official Electron in the cache, downloaded first if it is not there. */
export async function downloadElectron(
  build: ElectronBuild,
  context: TaskContext,
  beforeDownload?: (url: string) => Promise<void>,
): Promise<string> {
  const label = `Electron ${build.version}`;
  const isWhole = (folder: string) => fs.existsSync(executableIn(folder, build.platform));
  const entry = { path: electronFolder(build, context.folders.cache), label, isWhole };
  if (isWhole(entry.path)) return entry.path;
  // @electron/get needs the final slash, and prefers the process's variable to its own option.
  const mirror = context.env.ELECTRON_MIRROR?.replace(/(?<=[^/])$/, '/');
  if (mirror) process.env.ELECTRON_MIRROR &&= mirror;
  // For any other version, @electron/get fetches the SHASUMS256.txt of its release.
  const checksums: Record<string, string> | undefined =
    build.version === PINNED_VERSION ? require('electron/checksums.json') : undefined;

  // Our own transfer, which uses the proxy, reports progress and resumes.
  async function download(url: string, target: string) {
    const name = path.basename(target);
    const file = path.join(entry.path + SUFFIX.work, name);
    await beforeDownload?.(url);
    await withCacheLock(entry, context, async (locked) => {
      await downloadFile({ url, file, label, sha256: checksums?.[name], allowHttp: true }, locked);
      linkOrCopy(file, target);
    });
  }

  const { downloadArtifact, ElectronDownloadCacheMode } = await import('@electron/get');
  return withScratch(context.folders.resources, async (tempDirectory) => {
    const archive = await downloadArtifact({
      ...build,
      artifactName: 'electron',
      checksums,
      tempDirectory,
      mirrorOptions: { mirror },
      downloader: { download },
      // An archive that another tool has downloaded is used, but no second copy is kept.
      cacheMode: ElectronDownloadCacheMode.ReadOnly,
    });
    return cachedFolder(entry, context, (destination, locked) =>
      unpackArchive({ archive, destination, label }, locked),
    );
  });
}

/** Words a failed download for an author. `otherWay` names an unpacked Electron. */
export function downloadError(cause: unknown, otherWay: string): Error {
  const reason = (cause instanceof FailureError && cause.failure.log) || messageOf(cause);
  const advice = `Check the connection, or set ELECTRON_MIRROR to a mirror, or ${otherWay} to an unpacked Electron.`;
  return new Error(`Electron could not be downloaded: ${reason}\n${advice}`, { cause });
}
