import fs from 'node:fs';
import { attempt } from '../failure.js';

/**
 * The program behind an alias of a Microsoft Store app. Such a file runs, but `stat` and `realpath`
 * fail on it.
 */
export const aliasTarget = (file: string): string | undefined =>
  process.platform === 'win32' && /[\\/]Microsoft[\\/]WindowsApps[\\/]/i.test(file)
    ? attempt(() => fs.readlinkSync(file))
    : undefined;
