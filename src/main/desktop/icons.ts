import path from 'node:path';
import { nativeImage, type NativeImage } from 'electron';
import type { Installation } from '../launch/installation.js';

/** The app's icon, or ours. X11 drops a window icon that is much larger than this. */
export const appIcon = (installation: Installation): NativeImage =>
  firstImage([installation.manifest.images.icon], 256) ?? builtIn(installation, 'icon-256.png');

/** Undefined where the system takes the icon from the program itself. */
export function windowIcon(installation: Installation): NativeImage | undefined {
  const { platform } = process;
  const isInProgram = platform === 'darwin' || (platform === 'win32' && installation.isShipped);
  return isInProgram ? undefined : appIcon(installation);
}

export function trayIcon(installation: Installation): NativeImage {
  const { tray, icon } = installation.manifest.images;
  if (process.platform !== 'darwin') {
    return firstImage([tray, icon], 64) ?? builtIn(installation, 'tray.png');
  }
  const own = firstImage([tray], 32);
  const source = own ?? firstImage([icon], 32);
  if (!source) return builtIn(installation, 'trayTemplate.png');
  // The menu bar shows an image at its size in points, so it gets 16 of them at double density.
  const pixels = source.resize({ height: 32 }).toPNG();
  const image = nativeImage.createFromBuffer(pixels, { scaleFactor: 2 });
  // As a template, an app's icon would be a black square.
  image.setTemplateImage(own !== undefined);
  return image;
}

/** The first of the files that this system can read, made no higher than `height`. */
function firstImage(files: (string | null)[], height: number): NativeImage | undefined {
  for (const file of files) {
    const image = file ? nativeImage.createFromPath(file) : undefined;
    if (!image || image.isEmpty()) continue;
    return image.getSize().height > height ? image.resize({ height, quality: 'good' }) : image;
  }
  return undefined;
}

const builtIn = ({ folders }: Installation, name: string) =>
  nativeImage.createFromPath(path.join(folders.resources, 'icons', name));
