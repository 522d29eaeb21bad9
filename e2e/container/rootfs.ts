import { debianTar } from '../support/debian-root.js';

const RUNTIMES = ['r-cran-shiny', 'python3', 'python3-pip', 'python3-venv', 'ca-certificates'];
const FOR_ELECTRON = [
  'libgtk-3-0',
  'libnss3',
  'libasound2',
  'libgbm1',
  'libx11-xcb1',
  'fonts-dejavu-core',
];

/** A tar of Debian with R Shiny, Python and Electron's libraries: a base image, or a runtime. */
export const debianRootfs = (): Promise<string> =>
  debianTar({
    name: 'debian-rootfs-1',
    suite: 'bookworm',
    packages: [...RUNTIMES, ...FOR_ELECTRON],
  });
