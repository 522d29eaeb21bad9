import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { rigPart } from './rig.js';

export interface DebianSystem {
  /** Of the rig part. Change it with the rest, to have the system made anew. */
  name: string;
  suite: 'bookworm' | 'trixie';
  packages: string[];
  /** The machine's own first, such as `['amd64', 'i386']`. */
  architectures?: string[];
}

const LEFT_OUT = ['/usr/share/man/*', '/usr/share/doc/*', '/usr/share/locale/*/*'];

/** A folder with a whole Debian in it, made once for each machine. It takes root. */
export const debianRoot = (system: DebianSystem): Promise<string> => bootstrap(system, 'root');

/** The same as a tar, for a base image or a Flatpak runtime. */
export const debianTar = (system: DebianSystem): Promise<string> => bootstrap(system, 'rootfs.tar');

/**
 * Arguments for `bwrap`, to put before a command that is to run in a root. The root stays as it
 * was made. `shared` are this machine's files and folders, which keep their paths in it.
 */
export function enterRoot(root: string, shared: string[]): string[] {
  const system = ['bin', 'etc', 'lib', 'lib64', 'sbin', 'usr', 'var'];
  return [
    '--die-with-parent',
    ...system.flatMap((name) => ['--ro-bind-try', path.join(root, name), `/${name}`]),
    ...'--dev /dev --proc /proc --ro-bind /sys /sys --bind /tmp /tmp'.split(' '),
    ...shared.flatMap((each) => ['--bind', each, each]),
  ];
}

async function bootstrap(system: DebianSystem, result: string): Promise<string> {
  const folder = await rigPart(system.name, async (target) => {
    const args = [
      '--variant=apt',
      `--include=${system.packages.join(',')}`,
      ...(system.architectures ? [`--architectures=${system.architectures.join(',')}`] : []),
      ...LEFT_OUT.map((pattern) => `--dpkgopt=path-exclude=${pattern}`),
      system.suite,
      path.join(target, result),
      ...ownMirror(system.suite, target),
    ];
    await promisify(execFile)('mmdebstrap', args, { maxBuffer: 64 * 1024 * 1024 });
  });
  return path.join(folder, result);
}

/** The machine's own sources, turned to this suite. With none, mmdebstrap takes its default. */
function ownMirror(suite: string, folder: string): string[] {
  const releases = /bookworm|trixie/g;
  for (const file of ['/etc/apt/sources.list.d/debian.sources', '/etc/apt/sources.list']) {
    const sources = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
    if (!sources.match(releases)) continue;
    const copy = path.join(folder, path.basename(file));
    fs.writeFileSync(copy, sources.replaceAll(releases, suite));
    return [copy];
  }
  return [];
}
