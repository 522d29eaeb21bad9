import { debianRoot } from '../support/debian-root.js';

/** Debian 13, which has R 4.5 and Shiny 1.10, with the libraries that Electron needs. */
export const newerRSystem = (): Promise<string> =>
  debianRoot({
    name: 'trixie-r-1',
    suite: 'trixie',
    packages: [
      'r-cran-shiny',
      'r-cran-bslib',
      'libgtk-3-0t64',
      'libnss3',
      'libasound2t64',
      'libgbm1',
      'libx11-xcb1',
      'fonts-dejavu-core',
    ],
  });
