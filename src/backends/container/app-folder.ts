import fs from 'node:fs';
import type { AppSpec } from '../../config/manifest.js';
import { isInside } from '../../system/folders.js';
import { homeFolder } from '../../system/search-path.js';
import type { StartContext } from '../backend.js';
import type { Engine } from './engine/engine.js';
import { handOver, type Identity } from './run-as.js';

/** The folder to mount at /app: the app's own where the container can read it, else a copy. */
export async function appFolder(
  app: AppSpec,
  { isVirtual }: Pick<Engine, 'isVirtual'>,
  identity: Identity | undefined,
  context: StartContext,
): Promise<string> {
  let folder = context.workingDir;
  if (!folder) {
    const { uid, mode } = fs.statSync(app.dir);
    const isClosed = identity?.isStandIn && uid !== identity.uid && (mode & 0o005) !== 0o005;
    if (!isClosed && canMount(app.dir, process.platform, context.env, isVirtual)) return app.dir;
    folder = await (await import('../writable-copy.js')).updateWritableCopy(app, context);
  }
  handOver(folder, identity);
  return folder;
}

export function canMount(
  folder: string,
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
  isVirtual = false,
): boolean {
  // Engines on a Mac share the home folders with their virtual machine, but not /Applications.
  if (platform === 'darwin') return folder.startsWith('/Users/');
  // Docker Desktop on Linux does the same, and a deb or an rpm lies in /opt.
  if (platform === 'linux' && isVirtual && !isInside(homeFolder(env), folder)) return false;
  // An AppImage's files are hidden from all but the user who opened it, even from root.
  return !(env.APPDIR && folder.startsWith(`${env.APPDIR}/`));
}
