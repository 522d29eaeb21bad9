import fs from 'node:fs';
import path from 'node:path';
import { app } from 'electron';
import type { LaunchRequest } from './launch-request.js';

/** False when the app is already open: that copy has then been given the request. */
export function becomeOnlyInstance(request: LaunchRequest): boolean {
  const earlier = socketFolder();
  if (!app.requestSingleInstanceLock(request)) return false;
  if (earlier && earlier !== socketFolder()) removeSocketFolder(earlier);
  return true;
}

/** Chromium keeps the lock's socket in a temporary folder, which a killed shell leaves behind. */
function socketFolder(): string | undefined {
  try {
    return path.dirname(fs.readlinkSync(path.join(app.getPath('userData'), 'SingletonSocket')));
  } catch {
    return undefined;
  }
}

function removeSocketFolder(folder: string): void {
  try {
    for (const name of ['SingletonSocket', 'SingletonCookie']) {
      fs.rmSync(path.join(folder, name), { force: true });
    }
    fs.rmdirSync(folder);
  } catch {
    // Already gone, or in use for something else.
  }
}
