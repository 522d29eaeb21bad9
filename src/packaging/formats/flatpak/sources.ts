import path from 'node:path';
import { stringify } from 'yaml';
import type { Manifest } from '../../../config/manifest.js';
import { EXTENSIONS_FOLDER } from '../../../system/confinement.js';
import type { TaskContext } from '../../../system/task-context.js';
import { linkTree, makeReadable, writeFile } from '../../../system/file-tree.js';
import { writeDesktopFiles } from '../../linux/desktop-files.js';
import { withScreenshotsBelow } from '../../linux/screenshots.js';
import { fillTemplate } from '../../linux/template.js';
import { finishArgs } from '../../permissions/mapping.js';
import type { FormatInput } from '../format.js';
import { writeCatalogueEntry } from './catalogue.js';
import { flatpakSettings } from './settings.js';

/** Writes the manifest, with all that it needs beside it, and gives its path. */
export async function writeSources(
  folder: string,
  input: Pick<FormatInput, 'manifest' | 'appFolder' | 'executable' | 'icon'>,
  flatpakVersion: string,
  context: Pick<TaskContext, 'folders'>,
): Promise<string> {
  const { manifest, executable, icon } = input;
  const { id, name, base } = flatpakSettings(manifest);
  const files = path.join(folder, 'files');
  linkTree(input.appFolder, path.join(files, 'main'));
  const values = { EXECUTABLE: executable, SANDBOX: base ? 'zypak' : 'none' };
  const launcher = fillTemplate('flatpak-launcher.sh', values, context);
  writeFile(path.join(files, 'bin', id), launcher, 0o755);
  const entry = { id, command: id };
  const listed = withScreenshotsBelow(manifest, manifest.config.flatpak.repo_url);
  const named = { manifest: { ...listed, name }, icon };
  await writeDesktopFiles(path.join(files, 'share'), named, entry);
  await writeCatalogueEntry(path.join(files, 'share'), named, id);
  makeReadable(files);
  const file = path.join(folder, `${id}.yml`);
  writeFile(file, stringify(builderManifest(manifest, flatpakVersion), { version: '1.1' }));
  return file;
}

/** What flatpak-builder reads. Its one source is a local folder, so it builds offline. */
export function builderManifest(manifest: Manifest, flatpakVersion: string) {
  const { id, branch, runtime, runtimeVersion, sdk, base, extensionPoint } =
    flatpakSettings(manifest);
  return {
    id,
    branch,
    runtime,
    'runtime-version': runtimeVersion,
    sdk,
    ...(base && { base, 'base-version': runtimeVersion }),
    command: id,
    'finish-args': finishArgs(manifest.config, flatpakVersion),
    'add-extensions': {
      [extensionPoint]: {
        directory: EXTENSIONS_FOLDER,
        version: branch,
        subdirectories: true,
        'no-autodownload': true,
        autodelete: true,
      },
    },
    'separate-locales': false,
    'appstream-compose': false,
    'build-options': { 'no-debuginfo': true },
    modules: [
      {
        name: manifest.slug,
        buildsystem: 'simple',
        sources: [{ type: 'dir', path: 'files' }],
        'build-commands': ['cp -a bin main share /app/', `mkdir -p /app/${EXTENSIONS_FOLDER}`],
      },
    ],
  };
}
