import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { app } from 'electron';
import { MANIFEST_VERSION, mapManifestPaths, type Manifest } from '../../config/manifest.js';
import { chooseTranslation, type Translation } from '../../shared/messages.js';
import { VERIFY_VARIABLE } from '../../shared/verification.js';
import { cacheFolder, userDataFolder, type Folders } from '../../system/folders.js';
import { localDataFolder, moveLargeFiles } from '../../system/local-data.js';
import { temporaryState } from '../verify/own-state.js';
import { claimDataFolder, describeOwner } from './data-owner.js';

export interface Installation {
  manifest: Manifest;
  folders: Folders;
  /** Exported, as opposed to opened by `shinydesk run`. */
  isShipped: boolean;
  /** The bundles: main, preload and renderer. */
  shellFolder: string;
  allowsDevTools: boolean;
  /** The author's translation that fits the system's language. */
  translation?: Translation;
}

/** A shipped app reads only the manifest inside its own archive, whatever the environment says. */
export function loadInstallation(shellFolder: string, resourcesPath: string): Installation {
  const ownManifest = path.join(shellFolder, 'manifest.json');
  const isShipped = fs.existsSync(ownManifest);
  const file = isShipped ? ownManifest : process.env.SHINYDESK_MANIFEST;
  if (!file) throw new Error('There is no app to open. Start one with: shinydesk run FOLDER');
  const stored = JSON.parse(fs.readFileSync(file, 'utf8')) as Manifest;
  if (stored.formatVersion !== MANIFEST_VERSION) {
    throw new Error(`${file} was written by another version of shinydesk. Export the app again.`);
  }
  const payload = isShipped
    ? path.join(resourcesPath, 'shinydesk')
    : path.join(shellFolder, '../..');
  const manifest = mapManifestPaths(stored, (relative) => path.resolve(payload, relative));
  const folders: Folders = {
    resources: path.join(payload, 'resources'),
    ...dataFolders(manifest, isShipped),
    cache: writableOrTemporary(cacheFolder(), 'shared-cache'),
  };
  if (process.env[VERIFY_VARIABLE]) folders.state = temporaryState(folders);
  const allowsDevTools =
    manifest.config.menu.show_dev_tools ||
    (!isShipped && process.env.ELECTRON_DEV_TOOLS === 'true');
  // Unlike `getLocale`, this answers before Electron is ready.
  const translation =
    manifest.translations &&
    chooseTranslation(manifest.translations, app.getPreferredSystemLanguages());
  return { manifest, folders, isShipped, shellFolder, allowsDevTools, translation };
}

function dataFolders(manifest: Manifest, isShipped: boolean) {
  const usual = userDataFolder(manifest.slug);
  // An AppImage is mounted in a new place at each launch.
  const program = isShipped ? (process.env.APPIMAGE ?? process.execPath) : undefined;
  const wanted = process.env.SHINYDESK_USER_DATA
    ? usual
    : claimDataFolder(usual, describeOwner(manifest, program));
  const userData = writableOrTemporary(
    wanted,
    wanted === usual ? manifest.slug : path.basename(wanted),
  );
  const local = userData === wanted ? localDataFolder(userData) : userData;
  return { userData, localData: moveLargeFiles(userData, local) };
}

/** With a read-only home the app still opens, though what it keeps may not outlast a restart. */
function writableOrTemporary(folder: string, name: string): string {
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    return folder;
  } catch {
    const owner = process.getuid?.();
    const temporary = path.join(os.tmpdir(), `shinydesk-user${owner ?? ''}-${name}`);
    fs.mkdirSync(temporary, { recursive: true, mode: 0o700 });
    // Anyone can guess the name, and packages are loaded from there.
    const isOurs = owner === undefined || fs.lstatSync(temporary).uid === owner;
    return isOurs ? temporary : fs.mkdtempSync(`${temporary}-`);
  }
}
