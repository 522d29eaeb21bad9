import fs from 'node:fs';
import path from 'node:path';
import type { RuntimeSource } from '../../config/manifest.js';
import { LANGUAGE_NAME, type Language } from '../../shared/states.js';

/** `url` is a web address, or the absolute path of a local archive. */
export type DownloadSource = Extract<RuntimeSource, { kind: 'download' }>;

/** The version of an author's own archive, when neither the config nor its name tells it. */
export const UNKNOWN_VERSION = 'custom';

export const runtimeLabel = (language: Language, version: string): string =>
  version === UNKNOWN_VERSION ? LANGUAGE_NAME[language] : `${LANGUAGE_NAME[language]} ${version}`;

/** Where the interpreter is within an unpacked runtime. All providers agree on this. */
export function interpreterPath(
  language: Language,
  platform: NodeJS.Platform = process.platform,
): string {
  if (language === 'r') return platform === 'win32' ? 'bin/Rscript.exe' : 'bin/Rscript';
  return platform === 'win32' ? 'python.exe' : 'bin/python3';
}

/** R's own folder: below the prefix on Linux, the whole archive elsewhere. */
export function rHome(root: string): string {
  const nested = ['lib', 'lib64'].map((lib) => path.join(root, lib, 'R'));
  return nested.find((folder) => fs.existsSync(folder)) ?? root;
}

/** The parts of a bundled runtime. */
export const bundleLayout = (dir: string) => ({
  runtime: path.join(dir, 'runtime'),
  library: path.join(dir, 'library'),
  pandoc: path.join(dir, 'pandoc', process.platform === 'win32' ? 'pandoc.exe' : 'pandoc'),
});
