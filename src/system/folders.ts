import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export interface Folders {
  /** The `resources` folder of shinydesk, as real files: launch scripts, Dockerfiles, icons. */
  resources: string;
  /** This user's data for this app or suite. It lasts across launches and updates. */
  userData: string;
  /** Its packages, browser profile and logs, where those lie apart. See `largeFilesFolder`. */
  localData?: string;
  /** Under `verify`, an empty stand-in for `userData`, for all but packages, images and logs. */
  state?: string;
  /** Downloads, shared by all apps. */
  cache: string;
}

export const expandTilde = (typed: string, home: string = os.homedir()): string =>
  typed.replace(/^~(?=$|[\\/])/, () => home);

export function cacheFolder(
  env: NodeJS.ProcessEnv = process.env,
  platform: NodeJS.Platform = process.platform,
  home: string = os.homedir(),
): string {
  if (env.SHINYDESK_CACHE) return path.resolve(env.SHINYDESK_CACHE);
  if (platform === 'win32') {
    const local = env.LOCALAPPDATA || path.win32.join(home, 'AppData', 'Local');
    return path.win32.join(local, 'shinydesk', 'Cache');
  }
  if (platform === 'darwin') return path.posix.join(home, 'Library', 'Caches', 'shinydesk');
  // A snap's home folder changes with each revision.
  const base = env.SNAP_USER_COMMON
    ? path.posix.join(env.SNAP_USER_COMMON, '.cache')
    : env.XDG_CACHE_HOME || path.posix.join(home, '.cache');
  return path.posix.join(base, 'shinydesk');
}

export function userDataFolder(
  slug: string,
  env: NodeJS.ProcessEnv = process.env,
  platform: NodeJS.Platform = process.platform,
  home: string = os.homedir(),
): string {
  if (env.SHINYDESK_USER_DATA) return path.resolve(env.SHINYDESK_USER_DATA);
  // Under a folder of our own, so that an app named "code" or "git" takes no other program's.
  if (platform === 'win32') {
    const roaming = env.APPDATA || path.win32.join(home, 'AppData', 'Roaming');
    return path.win32.join(roaming, 'shinydesk', slug);
  }
  if (platform === 'darwin') {
    return path.posix.join(home, 'Library', 'Application Support', 'shinydesk', slug);
  }
  const base = env.SNAP_USER_COMMON || env.XDG_CONFIG_HOME || path.posix.join(home, '.config');
  return path.posix.join(base, 'shinydesk', slug);
}

export const largeFilesFolder = (folders: Folders): string => folders.localData ?? folders.userData;

/** Where the app's data and the user's settings are kept. */
export const stateFolder = ({ state, userData }: Pick<Folders, 'state' | 'userData'>): string =>
  state ?? userData;

/** The folder that an app gets as `SHINYDESK_DATA_DIR`. */
export const appDataFolder = (folders: Folders, appId: string): string =>
  path.join(stateFolder(folders), 'data', appId);

export const writableCopyFolder = (folders: Folders, appId: string): string =>
  path.join(stateFolder(folders), 'apps', appId);

/** What the launch scripts keep to make the app's next launch faster. */
export const launchCacheFolder = (folders: Folders, appId: string): string =>
  path.join(folders.state ?? largeFilesFolder(folders), 'launch-cache', appId);

/** Whether `target` is `folder` or lies below it. Links are not resolved. */
export function isInside(folder: string, target: string): boolean {
  const relative = path.relative(folder, target);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** Inside the folder both by name and once links are followed. */
export const isReallyInside = (folder: string, target: string): boolean =>
  isInside(folder, target) && isInside(fs.realpathSync(folder), fs.realpathSync(target));
