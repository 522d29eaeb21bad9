import fs from 'node:fs';
import path from 'node:path';
import { strategyOf } from '../../backends/strategies.js';
import type { AppSpec, Manifest } from '../../config/manifest.js';
import type { Language } from '../../shared/states.js';
import { linkTree, makeReadable, writeFile } from '../../system/file-tree.js';
import type { FormatInput } from '../formats/format.js';
import { writeDesktopFiles } from './desktop-files.js';
import { linuxAppId, packageName } from './names.js';

export const installFolder = (manifest: Manifest): string => `/opt/${packageName(manifest)}`;

/** Lays out under `root` what a deb or an rpm installs. `addFiles` gets the app's resources. */
export async function writeInstalledTree(
  root: string,
  input: FormatInput,
  packageType: 'deb' | 'rpm',
  addFiles?: (resources: string) => void,
): Promise<void> {
  const { manifest, executable } = input;
  const app = path.join(root, installFolder(manifest));
  const command = `${installFolder(manifest)}/${executable}`;
  linkTree(input.appFolder, app);
  // By this electron-updater knows which kind of package to fetch.
  writeFile(path.join(app, 'resources', 'package-type'), packageType);
  addFiles?.(path.join(app, 'resources'));
  await writeDesktopFiles(path.join(root, 'usr/share'), input, {
    id: linuxAppId(manifest),
    command,
  });
  const { app: about, linux } = manifest.config;
  if (linux.license && packageType === 'deb') {
    // Debian's own place for a package's licence.
    const lines = [manifest.name, about.copyright, `License: ${linux.license}\n`].filter(Boolean);
    const file = path.join(root, 'usr/share/doc', packageName(manifest), 'copyright');
    writeFile(file, lines.join('\n'));
  }
  fs.mkdirSync(path.join(root, 'usr/bin'));
  fs.symlinkSync(command, path.join(root, 'usr/bin', packageName(manifest)));
  makeReadable(root);

  // Chromium uses this helper where it may not make user namespaces. A copy: the mode is its own.
  const helper = path.join(app, 'chrome-sandbox');
  fs.rmSync(helper);
  fs.copyFileSync(path.join(input.appFolder, 'chrome-sandbox'), helper);
  fs.chmodSync(helper, 0o4755);
}

/** The system's packages for what the apps expect to find on the user's machine. */
export function wantedPackages(
  { apps }: Manifest,
  names: Record<Language | 'engine', string[]>,
): string[] {
  const forApp = (app: AppSpec) => {
    const { installed } = strategyOf(app).needs;
    return installed ? names[installed === 'engine' ? installed : app.language] : [];
  };
  return [...new Set(apps.flatMap(forApp))];
}
