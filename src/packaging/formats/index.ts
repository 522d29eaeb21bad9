import type { Target } from '../build.js';
import { appImage } from './appimage.js';
import { tarGz, zip } from './archives.js';
import { deb } from './deb.js';
import { flatpak } from './flatpak/flatpak.js';
import type { Format } from './format.js';
import { rpm } from './rpm.js';
import { snap } from './snap.js';

/** The targets that are made from the unpacked app. */
export const FORMATS: Partial<Record<Target, Format>> = {
  'tar.gz': tarGz,
  zip,
  appimage: appImage,
  deb,
  rpm,
  snap,
  flatpak,
};
