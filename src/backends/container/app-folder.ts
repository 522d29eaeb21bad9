import fs from 'node:fs';
import type { AppSpec } from '../../config/manifest.js';
import type { StartContext } from '../backend.js';
import { handOver, type Identity } from './run-as.js';

/** The folder to mount at /app: the app's own where the container can read it, else a copy. */
export async function appFolder(
  app: AppSpec,
  identity: Identity | undefined,
  context: StartContext,
): Promise<string> {
  let folder = context.workingDir;
  if (!folder) {
    const { uid, mode } = fs.statSync(app.dir);
    const isClosed = identity?.isStandIn && uid !== identity.uid && (mode & 0o005) !== 0o005;
    if (!isClosed && canMount(app.dir, process.platform, context.env)) return app.dir;
    folder = await (await import('../writable-copy.js')).updateWritableCopy(app, context);
  }
  handOver(folder, identity);
  return folder;
}

export function canMount(
  folder: string,
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
): boolean {
  // Engines on a Mac share the home folders with their virtual machine, but not /Applications.
  if (platform === 'darwin') return folder.startsWith('/Users/');
  // An AppImage's files are hidden from all but the user who opened it, even from root.
  return !(env.APPDIR && folder.startsWith(`${env.APPDIR}/`));
}
