import type { KeyReport } from './key-report.js';
import type { Config } from './schema.js';

export type Permissions = Config['permissions'];

/** A line of `permissions.filesystem`, such as `xdg-documents/reports:ro`. */
export interface FolderGrant {
  /** `host`, `host-os`, `host-etc`, `home`, an `xdg-` name, or `/`. */
  base: string;
  below: string;
  mode: 'ro' | 'rw' | 'create';
}

export function parseFolderGrant(line: string): FolderGrant {
  const [place = '', mode = 'rw'] = line.split(':');
  const [first, ...rest] = place.split('/');
  const base = first === '~' ? 'home' : first || '/';
  return { base, below: rest.filter(Boolean).join('/'), mode: mode as FolderGrant['mode'] };
}

/** Warns of lines that undo the confinement. */
export function checkPermissions({ permissions, flatpak }: Config, report: KeyReport): void {
  const warn = (key: string, line: string) => {
    const { base, below, mode } = parseFolderGrant(line);
    const isHome =
      (base === 'home' && !below) || (base === '/' && /^(home(\/[^/]+)?)?$/.test(below));
    if (!isHome && base !== 'host') return;
    const extent = isHome ? 'the whole home folder' : "all of the user's files";
    const risk = mode === 'ro' ? '' : ', and so lets the app out of its sandbox';
    report.warn(
      key,
      `opens ${extent}, with keys and passwords${risk}. List only the folders that the app needs, such as xdg-documents; a file that the user picks needs no line.`,
    );
  };
  permissions.filesystem.forEach((line, index) => warn(`permissions.filesystem.${index}`, line));
  flatpak.finish_args.forEach((option, index) => {
    const line = /^--filesystem=(.+)/.exec(option)?.[1];
    if (line) warn(`flatpak.finish_args.${index}`, line);
  });
}
