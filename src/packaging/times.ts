import { spawnSync } from 'node:child_process';
import path from 'node:path';
import type { Manifest } from '../config/manifest.js';
import { quote } from '../config/problem.js';
import { CONFIG_NAMES } from '../config/read-config.js';
import { repositoryOf } from '../project/repository.js';
import { statOf } from '../system/files.js';

const FIXED_TIME = new Date('2000-01-01T00:00:00Z');
const DAY_MS = 24 * 60 * 60 * 1000;
/** squashfs and rpm keep a time in 32 bits. */
const LAST_SECOND = 2 ** 32 - 1;

/** The time that the author has asked for, by the convention of reproducible builds. */
export function statedTime({ SOURCE_DATE_EPOCH: typed }: NodeJS.ProcessEnv): Date | undefined {
  if (!typed?.trim()) return undefined;
  if (/^\d+$/.test(typed.trim()) && Number(typed) <= LAST_SECOND) return new Date(+typed * 1000);
  throw new Error(
    `SOURCE_DATE_EPOCH is ${quote(typed)}. Give the whole seconds since 1970, such as 1767225600, or unset it.`,
  );
}

/** The time of each file in a package. It never moves, so that unchanged files keep their bytes. */
export const fileTime = (env: NodeJS.ProcessEnv): Date => statedTime(env) ?? FIXED_TIME;

/** Has mksquashfs, dpkg-deb and rpmbuild write that time. */
export const timeVariables = (env: NodeJS.ProcessEnv) => ({
  SOURCE_DATE_EPOCH: String(fileTime(env).getTime() / 1000),
});

/** The day that people see as this version's: of the last commit, or else of the config file. */
export function releaseDate({ root }: Manifest, env = process.env): Date {
  const stated = statedTime(env);
  if (stated) return stated;
  const config = CONFIG_NAMES.map((name) => statOf(path.join(root, name))).find(Boolean);
  const time = lastCommitMs(root, env) || config?.mtimeMs || FIXED_TIME.getTime();
  return new Date(time - (time % DAY_MS));
}

function lastCommitMs(cwd: string, env: NodeJS.ProcessEnv): number {
  // On a Mac without git, calling it opens a dialog.
  if (!repositoryOf(cwd)) return 0;
  const args = ['-C', cwd, 'log', '-1', '--no-show-signature', '--format=%ct', '--', '.'];
  return Number(spawnSync('git', args, { env, encoding: 'utf8' }).stdout) * 1000;
}
