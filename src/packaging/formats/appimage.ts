import fs from 'node:fs';
import path from 'node:path';
import { runBuilder } from '../builder/run-builder.js';
import { linkTree, makeReadable, writeFile } from '../../system/file-tree.js';
import { appImageTools } from '../linux/appimage-tools.js';
import { writeDesktopFiles } from '../linux/desktop-files.js';
import { LINUX_ARCH, linuxAppId } from '../linux/names.js';
import { screenshotWarnings } from '../linux/screenshots.js';
import { fillTemplate } from '../linux/template.js';
import { timeVariables } from '../times.js';
import { runTool } from '../tools.js';
import { plainVersion } from '../versions.js';
import type { Format, MadeFile } from './format.js';

// Each launch reads Electron through this file system, and zstd unpacks several times as fast as xz.
// Fragments pack small files together, so that one file's new size could change all later blocks.
const SQUASH =
  '-comp zstd -Xcompression-level 9 -mem 128M -no-fragments -all-root -noappend -no-xattrs -no-progress -quiet';

export const appImage: Format = {
  warnings: screenshotWarnings,
  async make(input, context) {
    const { manifest, work } = input;
    const tools = await appImageTools(input.arch, work, context);
    const [id, version] = [linuxAppId(manifest), plainVersion(manifest.version)];
    const root = path.join(work, 'AppDir');
    linkTree(input.appFolder, root);
    const launcher = fillTemplate('AppRun.sh', { EXECUTABLE: input.executable, ID: id }, context);
    writeFile(path.join(root, 'AppRun'), launcher, 0o755);
    const entry = { id, command: 'AppRun', extra: { 'X-AppImage-Version': version } };
    await writeDesktopFiles(path.join(root, 'usr/share'), input, entry);
    const icon = `usr/share/icons/hicolor/256x256/apps/${id}.png`;
    const atTop = {
      [`${id}.desktop`]: `usr/share/applications/${id}.desktop`,
      [`${id}.png`]: icon,
      '.DirIcon': icon,
    };
    for (const [name, from] of Object.entries(atTop)) {
      fs.copyFileSync(path.join(root, from), path.join(root, name));
    }
    makeReadable(root);

    const name = `${manifest.slug}-${version}-${LINUX_ARCH[input.arch]}.AppImage`;
    const file = path.join(input.out, name);
    const args = [root, file, '-offset', String(tools.runtime.length), ...SQUASH.split(' ')];
    await runTool(tools.mksquashfs, args, context, { env: timeVariables(context.env) });
    fs.writeFileSync(file, tools.runtime, { flag: 'r+' });
    fs.chmodSync(file, 0o755);
    if (!manifest.config.updates.enabled) return { path: file };
    const made = await runBuilder<MadeFile>('appendBlockMap', { file }, context, { cwd: work });
    return { path: file, blockMapSize: made.blockMapSize };
  },
};
