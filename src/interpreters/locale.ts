import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../system/failure.js';
import { splitPaths } from '../system/search-path.js';

const VARIABLE =
  /^(LANG|LC_(ALL|CTYPE|COLLATE|MESSAGES|MONETARY|NUMERIC|TIME|PAPER|NAME|ADDRESS|TELEPHONE|MEASUREMENT|IDENTIFICATION))$/;
const PLAIN = ['', 'C', 'POSIX'];
const LINUX_LOCALES = '/usr/lib/locale';

/**
 * The variables to change for a working UTF-8 locale. A launch from an icon may have no locale, or
 * name one that is not installed, and R then takes all text for ASCII.
 */
export function utf8Locale(env: NodeJS.ProcessEnv, platform: NodeJS.Platform): NodeJS.ProcessEnv {
  if (platform === 'win32') return {};
  const fallback = platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';
  const isInstalled = platform === 'darwin' ? isOnMac : (name: string) => isOnLinux(name, env);
  const changes: NodeJS.ProcessEnv = {};
  for (const [key, name = ''] of Object.entries(env)) {
    if (!VARIABLE.test(key) || [...PLAIN, fallback].includes(name) || isInstalled(name)) continue;
    const inUtf8 = name.replace(/([.@].*)?$/, '.UTF-8');
    changes[key] = isInstalled(inUtf8) ? inUtf8 : fallback;
  }
  const decisive = ['LC_ALL', 'LC_CTYPE'].find((key) => env[key]) ?? 'LANG';
  if (PLAIN.includes(env[decisive] ?? '')) changes[decisive] = fallback;
  return changes;
}

const isOnMac = (name: string) => fs.existsSync(path.join('/usr/share/locale', name, 'LC_CTYPE'));

/** Looks where the C library does. Running `locale -a` would slow each launch. */
function isOnLinux(name: string, env: NodeJS.ProcessEnv): boolean {
  // It stores de_DE.UTF-8 as de_DE.utf8.
  const stored = name.replace(/\.[^@]+/, (set) => set.toLowerCase().replaceAll(/[-_]/g, ''));
  const holdsIt = (folder: string) =>
    [name, stored].some((each) => fs.existsSync(path.join(folder, each, 'LC_CTYPE')));
  if ([...splitPaths(env.LOCPATH), LINUX_LOCALES].some(holdsIt)) return true;
  const archive = env.LOCALE_ARCHIVE || path.join(LINUX_LOCALES, 'locale-archive');
  return attempt(() => namesInArchive(archive).includes(stored)) ?? false;
}

/** The archive's header gives the place and the length of its list of names. */
function namesInArchive(archive: string): string[] {
  const descriptor = fs.openSync(archive, 'r');
  const read = (position: number, length: number) => {
    const buffer = Buffer.alloc(Math.min(length, 1 << 20));
    fs.readSync(descriptor, buffer, { position });
    return buffer;
  };
  try {
    const header = read(0, 28);
    return read(header.readUInt32LE(20), header.readUInt32LE(24)).toString('latin1').split('\0');
  } finally {
    fs.closeSync(descriptor);
  }
}
