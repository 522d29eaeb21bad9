import path from 'node:path';
import type { Language } from '../../shared/states.js';
import { runCommand } from '../../system/run-command.js';
import type { TaskContext } from '../../system/task-context.js';
import type { Place } from './places.js';

/** The interpreters that Windows has on record, wherever they were installed. */
export async function registeredPlaces(language: Language, context: TaskContext): Promise<Place[]> {
  const { signal, env, folders } = context;
  const ask = async (command: string, ...args: string[]) => {
    const options = { resources: folders.resources, env, signal, timeoutMs: 10_000 };
    return (await runCommand(command, args, options)).stdout;
  };
  const key = language === 'r' ? 'Software\\R-core' : 'Software\\Python';
  const [launcher, ...hives] = await Promise.all([
    language === 'python' ? ask('py.exe', '-0p') : '',
    ask('reg.exe', 'query', `HKCU\\${key}`, '/s'),
    ask('reg.exe', 'query', `HKLM\\${key}`, '/s'),
  ]);
  return [...parseLauncherList(launcher), ...parseRegistry(language, hives.join('\n'))];
}

/** Reads the output of `py -0p`. */
export const parseLauncherList = (text: string): Place[] =>
  [...text.matchAll(/\s([a-z]:\\.*\.exe)/gi)].map(([, pattern = '']) => ({
    pattern,
    origin: 'Python launcher',
  }));

/** Reads the output of `reg query /s`. */
export function parseRegistry(language: Language, text: string): Place[] {
  const name = language === 'r' ? 'InstallPath' : 'ExecutablePath';
  const values = text.matchAll(new RegExp(`^\\s+${name}\\s+REG_SZ\\s+(.*\\S)`, 'gm'));
  return [...values].map(([, value = '']) => ({
    pattern: language === 'r' ? path.win32.join(value, 'bin', 'Rscript.exe') : value,
    origin: 'Windows registry',
  }));
}
