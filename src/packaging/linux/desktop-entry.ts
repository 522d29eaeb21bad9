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
  const keys = {
    Type: 'Application',
    Name: manifest.name,
    Comment: summary.toLowerCase() === manifest.name.toLowerCase() ? '' : summary,
    Exec: types.length > 0 ? `${command} %F` : command,
    Icon: id,
    Terminal: 'false',
    Categories: 'Science;DataVisualization;',
    MimeType: types.map((type) => `${type};`).join(''),
    // The window's class is the desktopName in package.json, whatever this file is called.
    StartupWMClass: linuxAppId(manifest),
    ...extra,
  };
  const lines = Object.entries(keys)
    .filter(([, value]) => value !== '')
    .map(([key, value]) => `${key}=${escapeValue(value)}\n`);
  return `[Desktop Entry]\n${lines.join('')}`;
}

const escapeValue = (text: string) => text.replaceAll('\\', '\\\\').replaceAll(/\p{Cc}/gu, ' ');
