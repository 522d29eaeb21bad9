import os from 'node:os';
import path from 'node:path';
import { isFile, namesIn } from './files.js';

/** Windows spells it `Path`, and a copy of the environment no longer ignores case. */
export const pathKey = (env: NodeJS.ProcessEnv): string =>
  'PATH' in env ? 'PATH' : (Object.keys(env).find((key) => /^path$/i.test(key)) ?? 'PATH');

/** The folders of a path list. Relative ones are left out: they mean the app's own folder. */
export const splitPaths = (list = ''): string[] =>
  list
    .split(path.delimiter)
    .map((folder) => folder.replace(/^"(.*)"$/, '$1'))
    .filter((folder) => path.isAbsolute(folder));

export const joinPaths = (folders: string[]): string => [...new Set(folders)].join(path.delimiter);

export const pathFolders = (env: NodeJS.ProcessEnv): string[] => splitPaths(env[pathKey(env)]);

export const homeFolder = (env: NodeJS.ProcessEnv): string =>
  (process.platform === 'win32' ? env.USERPROFILE : env.HOME) || os.homedir();

export const programName = (name: string, platform = process.platform): string =>
  platform === 'win32' ? `${name}.exe` : name;

export const findProgram = (name: string, folders: string[]): string | undefined =>
  folders.map((folder) => path.join(folder, programName(name))).find(isFile);

/** The files that match a path with `*` in it, highest version first. */
export function expand(pattern: string): string[] {
  const star = pattern.indexOf('*');
  if (star < 0) return isFile(pattern) ? [pattern] : [];
  const parent = pattern.slice(0, pattern.lastIndexOf(path.sep, star) + 1);
  const [segment = '', ...rest] = pattern.slice(parent.length).split(path.sep);
  const [start = '', end = ''] = segment.split('*');
  return namesIn(parent)
    .filter((name) => name.startsWith(start) && name.endsWith(end) && !name.includes('*'))
    .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
    .flatMap((name) => expand(path.join(parent, name, ...rest)));
}
