import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { attempt, codeOf } from './failure.js';

/** The profile goes first: while an earlier version is open, it is locked and nothing moves. */
const LARGE_FOLDERS = ['browser', 'packages', 'logs'];

/** Where an app's large files belong. Windows copies the roaming `userData` at each sign-in. */
export function localDataFolder(
  userData: string,
  env: NodeJS.ProcessEnv = process.env,
  platform: NodeJS.Platform = process.platform,
  home: string = os.homedir(),
): string {
  if (platform !== 'win32' || env.SHINYDESK_USER_DATA) return userData;
  const local = env.LOCALAPPDATA || path.win32.join(home, 'AppData', 'Local');
  return path.win32.join(local, 'shinydesk', 'Apps', path.win32.basename(userData));
}

/**
 * Moves the large files that release 0.1.0 kept in `userData`, all or none, and gives the folder
 * that holds them now. After a failure, the next launch tries again.
 */
export function moveLargeFiles(userData: string, local: string): string {
  if (local === userData) return local;
  const moved: string[] = [];
  try {
    fs.mkdirSync(local, { recursive: true });
    for (const name of LARGE_FOLDERS) {
      const [from, to] = [path.join(userData, name), path.join(local, name)];
      if (!fs.existsSync(from) || fs.existsSync(to)) continue;
      move(from, to);
      moved.push(name);
    }
    return local;
  } catch {
    for (const name of moved)
      attempt(() => move(path.join(local, name), path.join(userData, name)));
    // Once the profile has moved, the user's cookies and storage are there.
    return fs.existsSync(path.join(local, 'browser')) ? local : userData;
  }
}

function move(from: string, to: string): void {
  try {
    return fs.renameSync(from, to);
  } catch (error) {
    if (codeOf(error) !== 'EXDEV') throw error;
  }
  // A redirected profile lies on another drive. Only a whole copy gets the final name.
  const partial = `${to}.partial`;
  fs.rmSync(partial, { recursive: true, force: true });
  fs.cpSync(from, partial, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
  fs.renameSync(partial, to);
  attempt(() => fs.rmSync(from, { recursive: true }));
}
