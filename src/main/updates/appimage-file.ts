import fs from 'node:fs';
import path from 'node:path';
import { failure } from '../../shared/failure.js';
import { FailureError } from '../../system/failure.js';

/** Checked first, so that nothing is downloaded that could not be installed. */
export function assertReplaceable(appImage: string): void {
  const folder = path.dirname(appImage);
  try {
    fs.accessSync(folder, fs.constants.W_OK);
  } catch {
    throw new FailureError(failure('update-folder-locked', { folder, advice: 'advice.move-app' }));
  }
}

/**
 * Puts `download` in the place of the AppImage `current`, and gives its path. electron-updater
 * deletes the old file first, so that a full disk would leave no app at all.
 */
export async function replaceAppImage(current: string, download: string): Promise<string> {
  const folder = path.dirname(current);
  // A name without a version is the user's own choice, and shortcuts may lead to it.
  const isVersioned = /\d+\.\d+/.test(path.basename(current));
  const target = isVersioned ? path.join(folder, path.basename(download)) : current;
  const partial = path.join(folder, `.${path.basename(current)}.partial`);
  try {
    await fs.promises.copyFile(download, partial, fs.constants.COPYFILE_FICLONE);
    const descriptor = fs.openSync(partial, 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    await fs.promises.chmod(partial, fs.statSync(current).mode | 0o100);
    await fs.promises.rename(partial, target);
  } finally {
    await fs.promises.rm(partial, { force: true });
  }
  if (target !== current) await fs.promises.rm(current, { force: true });
  await fs.promises.rm(download, { force: true });
  return target;
}
