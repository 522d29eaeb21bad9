import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseFolderGrant, type Permissions } from '../../config/permissions.js';
import type { GivenFolders } from './given-folders.js';

export interface GrantedFolder {
  path: string;
  readOnly: boolean;
}

/** The listed folders that exist on this machine, outer ones first. `:create` ones are made. */
export function resolveFolders(
  permissions: Permissions,
  env: NodeJS.ProcessEnv,
  given?: GivenFolders,
): GrantedFolder[] {
  return permissions.filesystem
    .map(parseFolderGrant)
    .flatMap(({ base, below, mode }) =>
      placesOf(base, env).map((place) => {
        const folder = path.join(place, below);
        // One listed folder may lie in another, where the app can put a link in its place.
        given?.resolve(folder);
        if (mode === 'create') fs.mkdirSync(folder, { recursive: true });
        return { path: folder, readOnly: mode === 'ro' || base.startsWith('host-') };
      }),
    )
    .filter((folder) => fs.existsSync(folder.path))
    .sort((a, b) => a.path.length - b.path.length);
}

const USER_FOLDERS: Record<string, [variable: string, name: string]> = {
  'xdg-desktop': ['DESKTOP', 'Desktop'],
  'xdg-documents': ['DOCUMENTS', 'Documents'],
  'xdg-download': ['DOWNLOAD', 'Downloads'],
  'xdg-music': ['MUSIC', 'Music'],
  'xdg-pictures': ['PICTURES', 'Pictures'],
  'xdg-public-share': ['PUBLICSHARE', 'Public'],
  'xdg-templates': ['TEMPLATES', 'Templates'],
  'xdg-videos': ['VIDEOS', 'Videos'],
};

function placesOf(base: string, env: NodeJS.ProcessEnv): string[] {
  const home = env.HOME || os.homedir();
  const config = env.XDG_CONFIG_HOME || path.join(home, '.config');
  const userFolder = USER_FOLDERS[base];
  if (userFolder) {
    const [variable, name] = userFolder;
    const folder = localisedFolder(config, variable, home) ?? path.join(home, name);
    // XDG switches a folder off by setting it to the home folder, which must not be granted.
    return path.resolve(folder) === path.resolve(home) ? [] : [folder];
  }
  const places: Record<string, string[]> = {
    '/': ['/'],
    home: [home],
    host: [home, '/home', '/media', '/mnt', '/opt', '/run/media', '/srv'],
    'host-os': ['/usr'],
    'host-etc': ['/etc'],
    'xdg-config': [config],
    'xdg-cache': [env.XDG_CACHE_HOME || path.join(home, '.cache')],
    'xdg-data': [env.XDG_DATA_HOME || path.join(home, '.local', 'share')],
    'xdg-run': env.XDG_RUNTIME_DIR ? [env.XDG_RUNTIME_DIR] : [],
  };
  return places[base] ?? [];
}

function localisedFolder(config: string, variable: string, home: string): string | undefined {
  const file = path.join(config, 'user-dirs.dirs');
  if (!fs.existsSync(file)) return undefined;
  const line = new RegExp(`^XDG_${variable}_DIR="(.*)"`, 'm').exec(fs.readFileSync(file, 'utf8'));
  return line?.[1]?.replace(/^\$HOME/, () => home);
}
