import path from 'node:path';
import type { RPackage } from '../../config/dependencies.js';
import { isFile } from '../../system/files.js';
import { packageNameOf } from '../needs/description.js';
import { peek, relativePath } from './files.js';

/** The name of the R package that can be installed from this folder, if one can. */
export const installablePackage = (dir: string): string | undefined =>
  isFile(path.join(dir, 'NAMESPACE')) ? packageNameOf(dir) : undefined;

/** The package in whose source an app lies, where the app is in its `inst` or its code loads it. */
export function enclosingPackage(folder: string, files: string[]): RPackage[] {
  let dir = folder;
  while (!installablePackage(dir)) {
    if (path.dirname(dir) === dir) return [];
    dir = path.dirname(dir);
  }
  const name = installablePackage(dir)!;
  const code = files.map((file) => peek(path.join(folder, file)).replaceAll(/^[ \t]*#.*/gm, ''));
  const word = name.replaceAll('.', '\\.');
  const loads = new RegExp(`(?:(?:library|require)\\(|package ?= ?)["']?${word}\\b|\\b${word}::`);
  const isNeeded =
    /^inst(?:\/|$)/.test(relativePath(dir, folder)) ||
    // load_all() reads the source where it lies.
    (code.some((text) => loads.test(text)) && !code.some((text) => text.includes('load_all(')));
  return isNeeded ? [{ name, source: { kind: 'local', path: dir } }] : [];
}
