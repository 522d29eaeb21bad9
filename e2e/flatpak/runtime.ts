import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { debianRootfs } from '../container/rootfs.js';
import { removeFolder } from '../support/files.js';
import { shinyPython } from '../support/python.js';
import { rigPart } from '../support/rig.js';

export const RUNTIME = { id: 'test.shinydesk.Platform', version: '1' };
export const ARCH = process.arch === 'arm64' ? 'aarch64' : 'x86_64';

/** A Flatpak installation with one runtime, its own SDK: Debian with Shiny for R and Python. */
export async function runtimeInstallation(): Promise<string> {
  const [rootfs, python] = [await debianRootfs(), await shinyPython()];
  const folder = await rigPart('flatpak-runtime-1', (target) => {
    const [tree, repo, installation] = ['tree', 'repo', 'installation'].map((name) =>
      path.join(target, name),
    ) as [string, string, string];
    const env = { ...process.env, FLATPAK_USER_DIR: installation, FLATPAK_SYSTEM_DIR: tree };
    const run = (command: string, ...args: string[]) =>
      execFileSync(command, args, { env: { ...env, ...NO_BUSES }, encoding: 'utf8' }).trim();

    fs.mkdirSync(path.join(tree, 'files'), { recursive: true });
    run('tar', '-xf', rootfs, '-C', tree, '--no-same-permissions', './usr', './etc');
    fs.renameSync(path.join(tree, 'etc'), path.join(tree, 'usr/etc'));
    const packages = run(python, '-c', 'import site; print(site.getsitepackages()[0])');
    run('cp', '-r', `${packages}/.`, path.join(tree, 'usr/lib/python3/dist-packages'));
    const ref = `${RUNTIME.id}/${ARCH}/${RUNTIME.version}`;
    const metadata = `[Runtime]\nname=${RUNTIME.id}\nruntime=${ref}\nsdk=${ref}\n`;
    fs.writeFileSync(path.join(tree, 'metadata'), metadata);

    // Not the usual kind of repository, which would compress each file.
    run('ostree', 'init', '--mode=bare-user-only', `--repo=${repo}`);
    run('flatpak', 'build-export', '--runtime', '--disable-fsync', repo, tree, RUNTIME.version);
    run('flatpak', 'remote-add', '--user', '--no-gpg-verify', 'made-here', repo);
    run('flatpak', 'install', '--user', '--noninteractive', 'made-here', ref);
    run('flatpak', 'remote-modify', '--user', '--disable', 'made-here');
    for (const each of [tree, repo]) removeFolder(each);
  });
  return path.join(folder, 'installation');
}

const NO_BUSES = { DBUS_SESSION_BUS_ADDRESS: 'disabled:', DBUS_SYSTEM_BUS_ADDRESS: 'disabled:' };
