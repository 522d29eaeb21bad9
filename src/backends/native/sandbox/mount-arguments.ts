import fs from 'node:fs';
import path from 'node:path';
import { isInside } from '../../../system/folders.js';
import type { GrantedFolder } from '../../confined/permitted-folders.js';

interface MountPoint {
  path: string;
  kind: '--bind' | '--ro-bind' | '--tmpfs';
}

const MAX_LINKS = 40;

/**
 * bubblewrap's arguments that show each of `shown` at its own path, and put an empty folder at each
 * of `hidden`. A deeper path overrides the one around it. For equal paths the last shown wins.
 */
export function mountArguments(shown: GrantedFolder[], hidden: string[]): string[] {
  const links = new Map<string, string>();
  const kinds = new Map<string, MountPoint['kind']>();
  const add = (file: string, kind: MountPoint['kind']) => {
    if (fs.existsSync(file)) kinds.set(follow(file, links), kind);
  };
  for (const folder of hidden) add(folder, '--tmpfs');
  for (const each of shown) add(each.path, each.readOnly ? '--ro-bind' : '--bind');

  const places: MountPoint[] = [];
  const around = (file: string) => places.findLast((place) => isInside(place.path, file))?.kind;
  for (const [file, kind] of [...kinds].sort(([a], [b]) => a.length - b.length)) {
    if (kind === '--tmpfs' || kind !== around(file)) places.push({ path: file, kind });
  }
  const isThere = (file: string) => (around(file) ?? '--tmpfs') !== '--tmpfs';
  return [
    ...places.flatMap(({ path: at, kind }) => (kind === '--tmpfs' ? [kind, at] : [kind, at, at])),
    ...[...links].flatMap(([link, target]) => (isThere(link) ? [] : ['--symlink', target, link])),
  ];
}

/** The real path of a file. The links on the way are noted, as the sandbox needs them too. */
function follow(file: string, links: Map<string, string>): string {
  const rest = file.split('/');
  let real = '/';
  for (let hops = 0; rest.length > 0 && hops < MAX_LINKS;) {
    const next = path.join(real, rest.shift() ?? '');
    if (!fs.lstatSync(next).isSymbolicLink()) {
      real = next;
      continue;
    }
    const target = fs.readlinkSync(next);
    links.set(next, target);
    rest.unshift(...target.split('/'));
    if (path.isAbsolute(target)) real = '/';
    hops++;
  }
  return real;
}
