import path from 'node:path';
import type { Language } from '../../shared/states.js';
import { runCommand, taskOptions } from '../../system/run-command.js';
import type { TaskContext } from '../../system/task-context.js';
import type { InstallLocation } from './locations.js';

/** The interpreters that Windows has on record, wherever they were installed. */
export async function registeredLocations(
  language: Language,
  context: TaskContext,
): Promise<InstallLocation[]> {
  const options = { ...taskOptions(context), timeoutMs: 10_000 };
  const ask = async (command: string, ...args: string[]) =>
    (await runCommand(command, args, options)).stdout;
  const key = language === 'r' ? 'Software\\R-core' : 'Software\\Python';
  const [launcher, ...hives] = await Promise.all([
    language === 'python' ? ask('py.exe', '-0p') : '',
    ask('reg.exe', 'query', `HKCU\\${key}`, '/s'),
    ask('reg.exe', 'query', `HKLM\\${key}`, '/s'),
  ]);
  return [...parseLauncherList(launcher), ...parseRegistry(language, hives.join('\n'))];
}

/** Reads the output of `py -0p`. */
export const parseLauncherList = (text: string): InstallLocation[] =>
  [...text.matchAll(/\s([a-z]:\\.*\.exe)/gi)].map(([, pattern = '']) => ({
    pattern,
    origin: 'origin.python-launcher',
  }));

/** Reads the output of `reg query /s`. */
export function parseRegistry(language: Language, text: string): InstallLocation[] {
  const name = language === 'r' ? 'InstallPath' : 'ExecutablePath';
  const values = text.matchAll(new RegExp(`^\\s+${name}\\s+REG_SZ\\s+(.*\\S)`, 'gm'));
  return [...values].map(([, value = '']) => ({
    pattern: language === 'r' ? path.win32.join(value, 'bin', 'Rscript.exe') : value,
    origin: 'origin.registry',
  }));
}
