import fs from 'node:fs';
import path from 'node:path';
import { stringify } from 'yaml';
import type { Manifest } from '../../config/manifest.js';
import type { Arch } from '../build.js';
import { linkTree, makeReadable, writeFile } from '../../system/file-tree.js';
import { MKSQUASHFS } from '../linux/appimage-tools.js';
import { desktopEntry } from '../linux/desktop-entry.js';
import { DEBIAN_ARCH, packageName, summaryOf } from '../linux/names.js';
import { snapLicence, snapLicenceWarnings } from '../linux/snap-licence.js';
import { fillTemplate } from '../linux/template.js';
import { snapPlugs } from '../permissions/mapping.js';
import { packageLimits } from '../permissions/report.js';
import { timeVariables } from '../times.js';
import { runTool } from '../tools.js';
import { linuxPackageVersion } from '../versions.js';
import { strategyRefusals } from './confined-strategies.js';
import type { Format } from './format.js';

/** This snap has all the libraries that Electron needs, for the base core22. */
const GNOME = 'gnome-42-2204';
const CONTENT = {
  [GNOME]: { folder: 'gnome-platform', provider: GNOME },
  'gtk-3-themes': { folder: 'data-dir/themes', provider: 'gtk-common-themes' },
  'icon-themes': { folder: 'data-dir/icons', provider: 'gtk-common-themes' },
  'sound-themes': { folder: 'data-dir/sounds', provider: 'gtk-common-themes' },
};
// The options of `snap pack`. Of the two compressions that the store takes, lzo starts faster.
const SQUASH = '-noappend -comp lzo -no-fragments -no-progress -all-root -no-xattrs'.split(' ');

export const snap: Format = {
  tools: [{ ...MKSQUASHFS, neededFor: 'the snap target' }],
  refusals: (manifest) => [...strategyRefusals(manifest, 'a snap'), ...namingRefusals(manifest)],
  warnings: (manifest) => [
    "In a snap, Chromium's own sandbox is off, and snapd's strict confinement is the only one.",
    ...snapLicenceWarnings(manifest),
  ],
  async make({ manifest, arch, appFolder, executable, icon, work, out }, context) {
    for (const { key, message } of packageLimits(manifest.config, 'snap')) {
      context.log.warn(`${key} ${message}`);
    }
    const name = packageName(manifest);
    const root = path.join(work, 'root');
    const write = (file: string, content: string | Buffer, mode?: number) =>
      writeFile(path.join(root, file), content, mode);
    linkTree(appFolder, path.join(root, 'main'));
    write('launch', fillTemplate('snap-launcher.sh', { EXECUTABLE: executable }, context), 0o755);
    write('meta/snap.yaml', stringify(snapDescription(manifest, arch), { version: '1.1' }));
    const entry = { id: name, command: name, extra: { Icon: '${SNAP}/meta/gui/icon.png' } };
    write(`meta/gui/${name}.desktop`, desktopEntry(manifest, entry));
    for (const [size, png] of await icon.sizes()) if (size === 256) write('meta/gui/icon.png', png);
    for (const { folder } of Object.values(CONTENT)) {
      fs.mkdirSync(path.join(root, folder), { recursive: true });
    }
    makeReadable(root);

    const version = linuxPackageVersion(manifest.version);
    const file = path.join(out, `${name}_${version}_${DEBIAN_ARCH[arch]}.snap`);
    await runTool(MKSQUASHFS.name, [root, file, ...SQUASH], context, {
      env: timeVariables(context.env),
    });
    return { path: file };
  },
};

/** What goes into meta/snap.yaml. */
export function snapDescription(manifest: Manifest, arch: Arch) {
  const name = packageName(manifest);
  const content = Object.entries(CONTENT).map(([plug, { folder, provider }]) => [
    plug,
    { interface: 'content', target: `$SNAP/${folder}`, 'default-provider': provider },
  ]);
  return {
    name,
    version: linuxPackageVersion(manifest.version),
    title: shortened(manifest.name, 40),
    summary: shortened(summaryOf(manifest), 78),
    description: shortened(summaryOf(manifest), 4096),
    license: snapLicence(manifest.config.linux.license),
    base: 'core22',
    confinement: 'strict',
    grade: 'stable',
    architectures: [DEBIAN_ARCH[arch]],
    apps: { [name]: { command: 'launch', plugs: snapPlugs(manifest.config) } },
    plugs: {
      ...Object.fromEntries(content),
      // Python's multiprocessing names its locks in a way that the shared /dev/shm forbids.
      'shared-memory': { private: true },
    },
    environment: { SNAP_DESKTOP_RUNTIME: '$SNAP/gnome-platform', GTK_USE_PORTAL: '1' },
    layout: { '/usr/share/libdrm': { bind: '$SNAP/gnome-platform/usr/share/libdrm' } },
  };
}

function namingRefusals(manifest: Manifest): string[] {
  const name = packageName(manifest);
  const isName = /^(?=.*[a-z])[a-z\d]+(-[a-z\d]+)*$/.test(name) && name.length <= 40;
  return [
    !isName &&
      `app.slug "${name}" cannot name a snap. Use up to 40 characters, with a letter among them and single hyphens between words.`,
    linuxPackageVersion(manifest.version).length > 32 &&
      'app.version is too long for a snap. Use up to 32 characters.',
  ].filter((each) => each !== false);
}

const shortened = (text: string, limit: number) => Array.from(text).slice(0, limit).join('');
