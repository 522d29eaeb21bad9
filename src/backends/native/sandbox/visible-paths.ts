import fs from 'node:fs';
import path from 'node:path';
import { namesIn } from '../../../system/files.js';
import { isInside } from '../../../system/folders.js';

/** Programs, libraries, fonts and settings. Nothing here holds a session's sockets. */
export const SYSTEM_PATHS = [
  ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64', '/opt', '/nix/store', '/gnu/store'],
  // The first two are often links that lead out of /etc.
  ['/etc/resolv.conf', '/etc/localtime', '/etc'],
  ['/var/cache/fontconfig', '/var/lib/texmf', '/var/lib/ca-certificates'],
  ['/sys/devices/system/cpu', '/sys/fs/cgroup'],
].flat();

const PREFIX_PARTS = ['bin', 'lib', 'lib64', 'pyvenv.cfg'];

/** Whether showing this folder would show the user's home with it. */
export const holdsHome = (folder: string, home: string): boolean =>
  fs.existsSync(folder) && fs.existsSync(home) && isInside(real(folder), real(home));

/** What the app must read of a runtime's folders. */
export function runtimePaths(readPaths: string[], home: string): string[] {
  return readPaths.flatMap((folder) => {
    // A Python installed into ~ or ~/.local shares that folder with the user's own files.
    if (holdsHome(folder, home) || path.resolve(folder) === path.join(home, '.local')) {
      return PREFIX_PARTS.map((part) => path.join(folder, part));
    }
    return [folder, ...linkedRPackages(folder)];
  });
}

export const isRLibrary = (folder: string): boolean =>
  namesIn(folder).some((name) => isRPackage(path.join(folder, name)));

/** renv fills a library with links into its cache. */
const linkedRPackages = (library: string): string[] =>
  namesIn(library)
    .map((name) => path.join(library, name))
    .filter((file) => isRPackage(file) && fs.lstatSync(file).isSymbolicLink());

const isRPackage = (folder: string) => fs.existsSync(path.join(folder, 'Meta', 'package.rds'));

const real = (folder: string) => fs.realpathSync(folder);
