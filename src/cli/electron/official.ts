import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);

/** The version of the `electron` package, which also holds the checksums of its builds. */
export const PINNED_VERSION = (require('electron/package.json') as { version: string }).version;

export function officialArchive(env: NodeJS.ProcessEnv): { url: string; sha256: string } {
  const name = `electron-v${PINNED_VERSION}-${process.platform}-${process.arch}.zip`;
  const sha256 = (require('electron/checksums.json') as Record<string, string>)[name];
  if (!sha256) throw new Error(`Electron has no build for ${process.platform} on ${process.arch}.`);
  const mirror = env.ELECTRON_MIRROR || 'https://github.com/electron/electron/releases/download';
  return { url: `${mirror.replace(/\/$/, '')}/v${PINNED_VERSION}/${name}`, sha256 };
}

export function executableIn(dist: string, platform = process.platform): string {
  if (platform === 'darwin') return path.join(dist, 'Electron.app/Contents/MacOS/Electron');
  return path.join(dist, platform === 'win32' ? 'electron.exe' : 'electron');
}

/** Where the `electron` package's own installer puts it, if someone has run that. */
export function installedByPackage(): string | undefined {
  const dist = path.join(path.dirname(require.resolve('electron/package.json')), 'dist');
  return fs.existsSync(executableIn(dist)) ? dist : undefined;
}
