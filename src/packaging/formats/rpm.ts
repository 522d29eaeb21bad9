import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Manifest } from '../../config/manifest.js';
import { entriesOf, writeFile } from '../../system/file-tree.js';
import { installFolder, wantedPackages, writeInstalledTree } from '../linux/installed-tree.js';
import { LINUX_ARCH, packageName, summaryOf } from '../linux/names.js';
import { screenshotWarnings } from '../linux/screenshots.js';
import { timeVariables } from '../times.js';
import { installHint, runTool } from '../tools.js';
import { linuxPackageVersion, plainVersion } from '../versions.js';
import type { Format } from './format.js';

// These name libraries and not packages, because Fedora and SUSE name their packages differently.
const LIBRARIES = 'libgtk-3.so.0 libasound.so.2 libnss3.so libgbm.so.1 libX11-xcb.so.1'.split(' ');
const RUNTIMES = { r: ['R'], python: ['python3'], engine: ['podman'] };
const REMEDY = installHint('rpm', 'rpm-build', 'rpm');

export const rpm: Format = {
  warnings: screenshotWarnings,
  tools: [{ name: 'rpmbuild', neededFor: 'the rpm target', remedy: REMEDY }],
  async make(input, context) {
    const { manifest, work } = input;
    const arch = LINUX_ARCH[input.arch];
    const root = path.join(work, 'root');
    await writeInstalledTree(root, input, 'rpm');
    const shared = [...entriesOf(path.join(root, 'usr'), '/usr/')]
      .filter(({ stats }) => !stats.isDirectory())
      .map(({ relative }) => relative);
    writeFile(path.join(work, 'app.spec'), spec(manifest, [installFolder(manifest), ...shared]));

    // rpmbuild puts its folders into shell scripts and macros, so it gets a plain path to them.
    const plain = fs.mkdtempSync(path.join(os.tmpdir(), 'shinydesk-rpm-'));
    try {
      const top = path.join(plain, 'top');
      fs.symlinkSync(work, top);
      const folders = ['_topdir', '_rpmdir', '_tmppath'].map((name) => `${name} ${top}`);
      const macros = [...folders, '_rpmfilename app.rpm'];
      const args = ['-bb', '--target', `${arch}-linux`, ...macros.flatMap((m) => ['--define', m])];
      await runTool('rpmbuild', [...args, 'app.spec'], context, {
        cwd: work,
        env: timeVariables(context.env),
      });
    } finally {
      fs.rmSync(plain, { recursive: true, force: true });
    }
    const name = `${packageName(manifest)}-${plainVersion(manifest.version)}.${arch}.rpm`;
    fs.renameSync(path.join(work, 'app.rpm'), path.join(input.out, name));
    return { path: path.join(input.out, name) };
  },
};

export function spec(manifest: Manifest, files: string[]): string {
  const { app, linux, permissions } = manifest.config;
  const requires = LIBRARIES.map((name) => `${name}()(64bit)`);
  const tags = {
    Name: packageName(manifest),
    Version: linuxPackageVersion(manifest.version),
    Release: '1',
    Summary: summaryOf(manifest),
    License: linux.license || app.copyright || 'Unspecified',
    URL: app.homepage,
    Vendor: app.author?.name,
    AutoReqProv: 'no',
    Requires: [...requires, ...(permissions.sandbox ? ['bubblewrap'] : [])].join(', '),
    Recommends: ['xdg-utils', ...wantedPackages(manifest, RUNTIMES)].join(', '),
  };
  return [
    // The files are finished: nothing may strip or rewrite them.
    '%global __os_install_post %{nil}',
    '%global __arch_install_post %{nil}',
    '%global debug_package %{nil}',
    '%global _build_id_links none',
    '%global _binary_payload w7.zstdio',
    // Neither the hour nor the machine of the build may show. rpm 4.20 renamed the last setting.
    '%global _buildhost localhost',
    '%global use_source_date_epoch_as_buildtime 1',
    '%global clamp_mtime_to_source_date_epoch 1',
    '%global build_mtime_policy clamp_to_source_date_epoch',
    ...Object.entries(tags).flatMap(([tag, value]) =>
      value ? `${tag}: ${withoutRpmMacros(value)}` : [],
    ),
    '%description',
    `The Shiny app ${withoutRpmMacros(manifest.name)}, for the desktop.`,
    '%install',
    'mkdir -p %{buildroot}',
    'mv %{_topdir}/root/* %{buildroot}',
    '%files',
    '%defattr(-,root,root,-)',
    ...files,
    '',
  ].join('\n');
}

/**
 * A percent sign starts a macro, which can run a command. Doubling it is not enough, as rpm expands
 * some tags twice, so one that could start a macro becomes its full-width twin. `%20` cannot.
 */
const withoutRpmMacros = (text: string) =>
  text
    .replaceAll(/%(?![\dA-F]{2})(?=[\w{([?!*#%-])/g, '\uFF05')
    .replaceAll('%', '%%')
    .replace(/\\+$/, '');
