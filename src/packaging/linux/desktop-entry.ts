import type { Manifest } from '../../config/manifest.js';
import { mimeTypesOf } from './mime-types.js';
import { linuxAppId, summaryOf } from './names.js';

export interface EntryOptions {
  /** Names the desktop file and the icon: `linuxAppId`, unless the format has its own. */
  id: string;
  /** The program to start. It holds no spaces or quotes. */
  command: string;
  /** Keys to add or to replace. */
  extra?: Record<string, string>;
}

export function desktopEntry(manifest: Manifest, { id, command, extra }: EntryOptions): string {
  const types = mimeTypesOf(manifest);
  const summary = summaryOf(manifest);
  return keyFile('Desktop Entry', {
    Type: 'Application',
    Name: manifest.name,
    Comment: summary.toLowerCase() === manifest.name.toLowerCase() ? '' : summary,
    Exec: types.length > 0 ? `${command} %F` : command,
    Icon: id,
    Terminal: 'false',
    Categories: manifest.config.linux.categories.map((name) => `${name};`).join(''),
    MimeType: types.map((type) => `${type};`).join(''),
    // The window's class is the desktopName in package.json, whatever this file is called.
    StartupWMClass: linuxAppId(manifest),
    ...extra,
  });
}

/** A file in the format of desktop entries, with one group. Keys with no value are left out. */
export function keyFile(group: string, keys: Record<string, string | false | undefined>): string {
  const escaped = (text: string) => text.replaceAll('\\', '\\\\').replaceAll(/\p{Cc}/gu, ' ');
  const lines = Object.entries(keys).map(([key, value]) => value && `${key}=${escaped(value)}\n`);
  return `[${group}]\n${lines.filter(Boolean).join('')}`;
}
