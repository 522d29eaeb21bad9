import { debianRoot } from '../support/debian-root.js';

/** A Debian with what Electron needs, and neither R nor Python. */
export const bareDesktop = (): Promise<string> =>
  debianRoot({
    name: 'bare-desktop-1',
    suite: 'bookworm',
    packages: [
      'libgtk-3-0',
      'libnss3',
      'libasound2',
      'libgbm1',
      'libx11-xcb1',
      'fonts-dejavu-core',
    ],
  });
