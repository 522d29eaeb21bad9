import path from 'node:path';
import { MAIN_CATEGORIES } from '../../config/keys/categories.js';
import { mainCategoryOf } from '../../config/listing.js';
import type { Manifest } from '../../config/manifest.js';
import { entriesOf, makeReadable, writeFile } from '../../system/file-tree.js';
import { installFolder, wantedPackages, writeInstalledTree } from '../linux/installed-tree.js';
import { DEBIAN_ARCH, packageName, summaryOf } from '../linux/names.js';
import { screenshotWarnings } from '../linux/screenshots.js';
import { fillTemplate } from '../linux/template.js';
import { timeVariables } from '../times.js';
import { installHint, runTool } from '../tools.js';
import { linuxPackageVersion, plainVersion } from '../versions.js';
import type { Format } from './format.js';

// The t64 names come first, as Ubuntu 24.04 may satisfy libasound2 with an incomplete substitute.
const DEPENDS =
  'libgtk-3-0t64 | libgtk-3-0, libasound2t64 | libasound2, libnss3, libgbm1, libx11-xcb1';
const RECOMMENDS = ['xdg-utils', 'libnotify4', 'libsecret-1-0', 'ca-certificates'];
const RUNTIMES = {
  r: ['r-base', 'r-base-dev'],
  python: ['python3', 'python3-venv'],
  engine: ['podman | docker.io | docker-ce'],
};

export const deb: Format = {
  warnings: screenshotWarnings,
  tools: [
    { name: 'dpkg-deb', neededFor: 'the deb target', remedy: installHint('dpkg', 'dpkg', 'dpkg') },
  ],
  async make(input, context) {
    const { manifest, work } = input;
    const [name, arch] = [packageName(manifest), DEBIAN_ARCH[input.arch]];
    const root = path.join(work, 'root');
    const values = { PACKAGE: name, FOLDER: installFolder(manifest), EXECUTABLE: input.executable };
    const fill = (template: string) => fillTemplate(template, values, context);
    await writeInstalledTree(root, input, 'deb', (resources) =>
      writeFile(path.join(resources, 'apparmor-profile'), fill('apparmor-profile')),
    );
    const scripts = path.join(root, 'DEBIAN');
    writeFile(path.join(scripts, 'control'), control(manifest, arch, sizeInKb(root)));
    for (const script of ['postinst', 'postrm']) {
      writeFile(path.join(scripts, script), fill(`${script}.sh`), 0o755);
    }
    makeReadable(scripts);

    const file = path.join(input.out, `${name}_${plainVersion(manifest.version)}_${arch}.deb`);
    // Debian 11 cannot read zstd, and higher levels of xz take minutes.
    const args = ['--root-owner-group', '-Zxz', '-z1', '--build', root, file];
    await runTool('dpkg-deb', args, context, {
      env: { ...timeVariables(context.env), TMPDIR: work },
    });
    return { path: file };
  },
};

export function control(manifest: Manifest, arch: string, installedSize: number): string {
  const { app, linux, permissions } = manifest.config;
  const maintainer = (app.author?.name || manifest.name).replaceAll(/[<>,]/g, '');
  const fields = {
    Package: packageName(manifest),
    Version: linuxPackageVersion(manifest.version),
    Architecture: arch,
    Maintainer: app.author?.email ? `${maintainer} <${app.author.email}>` : maintainer || 'unknown',
    'Installed-Size': String(installedSize),
    Depends: permissions.sandbox ? `${DEPENDS}, bubblewrap` : DEPENDS,
    Recommends: [...RECOMMENDS, ...wantedPackages(manifest, RUNTIMES)].join(', '),
    Section: MAIN_CATEGORIES[mainCategoryOf(manifest.config) ?? ''],
    Priority: 'optional',
    License: linux.license,
    Homepage: app.homepage ?? '',
    Description: summaryOf(manifest),
  };
  const lines = Object.entries(fields).flatMap(([key, value]) => (value ? `${key}: ${value}` : []));
  const more = [`${manifest.name} is a Shiny app for the desktop.`, app.copyright ?? []].flat();
  return [...lines, ...more.map((line) => ` ${line}`), ''].join('\n');
}

// A folder counts as 1, since its size depends on the file system.
const sizeInKb = (root: string) =>
  [...entriesOf(root)].reduce(
    (total, { stats }) => total + (stats.isFile() ? Math.ceil(stats.size / 1024) : 1),
    0,
  );
