import { isFile, resolveTyped } from '../system/files.js';
import type { KeyReport } from './key-report.js';
import type { Manifest } from './manifest.js';
import { quote } from './problem.js';
import type { ConfigFile } from './read-config.js';

const IMAGE = /\.(?:png|jpe?g|gif|webp|avif|bmp|svg|ico|icns)$/i;

export function findImages(
  { root, config, report }: ConfigFile,
  platform: NodeJS.Platform = process.platform,
): Manifest['images'] {
  const find = (key: string, typed: string | null) => findImage(root, typed, key, report);
  const icon = find('icon', config.icon);
  const mac = find('icons.mac', config.icons.mac);
  const win = find('icons.win', config.icons.win);
  const linux = find('icons.linux', config.icons.linux);
  const own = platform === 'darwin' ? mac : platform === 'win32' ? win : linux;
  return {
    // A Linux icon is a PNG, which every platform can show.
    icon: icon ?? own ?? linux,
    splash: find('splash.image', config.splash.image),
    tray: find('tray.icon', config.tray.icon),
  };
}

/** An app works without any of its images, so a bad one only warns. */
export function findImage(
  folder: string,
  typed: string | null,
  key: string,
  report: KeyReport,
): string | null {
  if (typed === null) return null;
  const file = resolveTyped(folder, typed);
  if (!isFile(file)) {
    report.warn(
      key,
      `names ${quote(typed)}, which is not found, so it is left out. Give a path from this file's folder.`,
    );
  } else if (IMAGE.test(file)) {
    return file;
  } else {
    report.warn(key, `names ${quote(typed)}, which is not an image, so it is left out. Use a PNG.`);
  }
  return null;
}
