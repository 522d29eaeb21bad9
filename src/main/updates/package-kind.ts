import fs from 'node:fs';
import path from 'node:path';
import { ownFlatpak } from '../../system/confinement.js';
import { isInside } from '../../system/folders.js';

export type PackageKind =
  'appimage' | 'deb' | 'rpm' | 'nsis' | 'mac' | 'flatpak' | 'snap' | 'folder';

export interface Whereabouts {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  execPath: string;
  resourcesPath: string;
}

/** How this copy was installed. A variable alone proves nothing, as it may be inherited. */
export function packageKind({ platform, env, execPath, resourcesPath }: Whereabouts): PackageKind {
  if (platform === 'darwin') return 'mac';
  if (platform === 'win32') {
    const beside = fs.readdirSync(path.dirname(execPath));
    return beside.some((name) => /^Uninstall .*\.exe$/i.test(name)) ? 'nsis' : 'folder';
  }
  const runsFrom = (folder?: string) =>
    folder !== undefined && fs.existsSync(folder) && isInside(fs.realpathSync(folder), execPath);
  if (ownFlatpak(execPath)) return 'flatpak';
  if (env.SNAP && runsFrom(env.SNAP)) return 'snap';
  if (env.APPIMAGE && runsFrom(env.APPDIR)) return 'appimage';
  const file = path.join(resourcesPath, 'package-type');
  const type = fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trim() : '';
  return type === 'deb' || type === 'rpm' ? type : 'folder';
}
