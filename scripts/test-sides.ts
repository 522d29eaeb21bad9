import fs from 'node:fs';
import path from 'node:path';
import { root } from './project.js';

/** The core side runs as any user, and the system side as root. */
export type Side = 'core' | 'system';

/** The folders of e2e/ whose tests run as root. Every other folder is core. */
const SYSTEM_FOLDERS = [
  'container',
  'export',
  'flatpak',
  'fronts',
  'soak',
  'updates',
  'versions',
  'wine',
];

export const SYSTEM_SPECS = SYSTEM_FOLDERS.map((folder) => `e2e/${folder}/**/*.spec.ts`);

/** A unit test that needs root or Podman says so in its name. */
export const SYSTEM_UNIT_TESTS = ['{src,e2e,scripts}/**/*.system.test.ts'];

/** These need no root, so CI runs them as a normal user. They would make `npm test` too long. */
export const SLOW_SPECS = [
  'e2e/{authoring,calls,desktop,files,packages,runtimes,sandbox,shinylive}/**/*.spec.ts',
  'e2e/core/{caching,certificates,network-change}.spec.ts',
];

export const SLOW_UNIT_TESTS = [
  'src/packages/{r/install,r/locked,python/install}.test.ts',
  'src/backends/{launch-scripts,launch-speed,r-forms,shinylive/stage,shinylive/convert/carried}.test.ts',
  'src/interpreters/{download/obtain,find/find}.test.ts',
  'src/packaging/linux/appimage-tools.test.ts',
];

/** The files of this name in a side's folders, and in e2e/support, which serves both sides. */
export function filesOfSide(side: Side, name: string): string[] {
  const sideOf = (folder: string): Side => (SYSTEM_FOLDERS.includes(folder) ? 'system' : 'core');
  return fs
    .readdirSync(path.join(root, 'e2e'))
    .filter((folder) => folder === 'support' || sideOf(folder) === side)
    .map((folder) => `e2e/${folder}/${name}`)
    .filter((file) => fs.existsSync(path.join(root, file)));
}
