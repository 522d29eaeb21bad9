import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { rigPart } from '../support/rig.js';

const RUNTIMES = ['r-cran-shiny', 'python3', 'python3-pip', 'python3-venv', 'ca-certificates'];
const FOR_ELECTRON = [
  'libgtk-3-0',
  'libnss3',
  'libasound2',
  'libgbm1',
  'libx11-xcb1',
  'fonts-dejavu-core',
];
const LEFT_OUT = ['/usr/share/man/*', '/usr/share/doc/*', '/usr/share/locale/*/*'];

/** A tar of Debian with R Shiny, Python and Electron's libraries: a base image, or a runtime. */
export async function debianRootfs(): Promise<string> {
  const folder = await rigPart('debian-rootfs-1', async (target) => {
    const args = [
      '--variant=apt',
      `--include=${[...RUNTIMES, ...FOR_ELECTRON].join(',')}`,
      ...LEFT_OUT.map((pattern) => `--dpkgopt=path-exclude=${pattern}`),
      'bookworm',
      path.join(target, 'rootfs.tar'),
      ...debianSources(),
    ];
    await promisify(execFile)('mmdebstrap', args, { maxBuffer: 64 * 1024 * 1024 });
  });
  return path.join(folder, 'rootfs.tar');
}

/** The machine's own mirror where it is the same release, else mmdebstrap's default. */
function debianSources(): string[] {
  return ['/etc/apt/sources.list.d/debian.sources', '/etc/apt/sources.list']
    .filter((file) => fs.existsSync(file) && fs.readFileSync(file, 'utf8').includes('bookworm'))
    .slice(0, 1);
}
