import { spawn } from 'node:child_process';
import { shell as system } from 'electron';
import { maskedDescriptors } from '../../system/descriptors.js';
import { findProgram, pathFolders } from '../../system/search-path.js';
import { userEnvironment } from '../launch/user-environment.js';

/** The exit codes by which xdg-open says that it found no program, or that the program failed. */
const NOT_OPENED = new Set([3, 4]);

/**
 * Opens a file in the user's program for it. Gives '' or the reason why not, on Linux perhaps only
 * once the viewer is closed. Electron's own `openPath` can freeze the window for all that time.
 */
export function openInViewer(file: string): Promise<string> {
  if (process.platform !== 'linux') return system.openPath(file);
  const env = userEnvironment(process.env);
  const opener = findProgram('xdg-open', pathFolders(env)) ?? 'xdg-open';
  return new Promise((resolve) => {
    spawn(opener, [file], {
      env,
      cwd: '/',
      detached: true,
      stdio: ['ignore', 'ignore', 'ignore', ...maskedDescriptors(opener)],
    })
      .once('error', (error) => resolve(error.message))
      .once('exit', (code) => resolve(NOT_OPENED.has(code ?? 0) ? `xdg-open: ${code}` : ''))
      .unref();
  });
}
