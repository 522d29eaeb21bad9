import fs from 'node:fs';
import path from 'node:path';
import { root } from './project.js';

/** `npm test` runs the core side, as any user. `npm run test:system` runs the rest, as root. */
export type Side = 'core' | 'system';

/** The folders of e2e/ whose tests need root or are slow. Every other folder is core. */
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

/** A unit test that needs root or Podman, or is slow, says so in its name. */
export const SYSTEM_UNIT_TESTS = ['{src,e2e,scripts}/**/*.system.test.ts'];

/** The files of this name in a side's folders, and in e2e/support, which serves both sides. */
export function filesOfSide(side: Side, name: string): string[] {
  const sideOf = (folder: string): Side => (SYSTEM_FOLDERS.includes(folder) ? 'system' : 'core');
  return fs
    .readdirSync(path.join(root, 'e2e'))
    .filter((folder) => folder === 'support' || sideOf(folder) === side)
    .map((folder) => `e2e/${folder}/${name}`)
    .filter((file) => fs.existsSync(path.join(root, file)));
}
