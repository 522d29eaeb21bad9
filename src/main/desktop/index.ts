import path from 'node:path';
import type { Installation } from '../installation.js';
import type { Shell } from '../shell.js';

/** What the window is made with, beyond the manifest's title and first size. */
export function windowOptions({
  manifest,
  folders,
}: Installation): Electron.BaseWindowConstructorOptions {
  return { icon: manifest.images.icon ?? path.join(folders.resources, 'icons', 'icon.png') };
}

/** Called once the window exists, before its first page does. */
export function setUpDesktop(shell: Shell): void {
  shell.window.base.setMinimumSize(100, 100);
}
