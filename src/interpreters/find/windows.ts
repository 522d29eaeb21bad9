import path from 'node:path';
import type { Language } from '../../shared/states.js';
import { runCommand, taskOptions } from '../../system/run-command.js';
import type { TaskContext } from '../../system/task-context.js';
import { windowsApi, type WindowsApi } from '../../system/windows/api.js';
import { subkeysOf, textValue, type RegistryKey } from '../../system/windows/registry.js';
import type { InstallLocation } from './locations.js';

/** The interpreters that Windows has on record, wherever they were installed. */
export async function registeredLocations(
  language: Language,
  context: TaskContext,
): Promise<InstallLocation[]> {
  const api = windowsApi(context.folders.resources);
  const registered = (api ? IN_REGISTRY[language](api) : []).map((pattern): InstallLocation => ({
    pattern,
    origin: 'origin.registry',
  }));
  if (language === 'r') return registered;
  const options = { ...taskOptions(context), timeoutMs: 10_000 };
  const { stdout } = await runCommand('py.exe', ['-0p'], options);
  return [...parseLauncherList(stdout), ...registered];
}

/** Reads the output of `py -0p`. */
export const parseLauncherList = (text: string): InstallLocation[] =>
  [...text.matchAll(/\s([a-z]:\\.*\.exe)/gi)].map(([, pattern = '']) => ({
    pattern,
    origin: 'origin.python-launcher',
  }));

// Read directly: reg.exe prints in the console's code page, which loses letters of a user's name.
const IN_REGISTRY: Record<Language, (api: WindowsApi) => string[]> = {
  r: (api) =>
    keysOfVersions(api, 'R-core').flatMap((key) => {
      const home = textValue(api, key, 'InstallPath');
      return home ? path.win32.join(home, 'bin', 'Rscript.exe') : [];
    }),
  // As PEP 514 lays it out.
  python: (api) =>
    keysOfVersions(api, 'Python').flatMap(({ hive, path: version }) => {
      const key = { hive, path: `${version}\\InstallPath` };
      const home = textValue(api, key, '');
      return (
        textValue(api, key, 'ExecutablePath') ?? (home ? path.win32.join(home, 'python.exe') : [])
      );
    }),
};

/** Each `Software\NAME\*\*`, the user's before the machine's, and the highest version first. */
const keysOfVersions = (api: WindowsApi, name: string): RegistryKey[] =>
  (['HKCU', 'HKLM'] as const)
    .flatMap((hive) => subkeysOf(api, { hive, path: `Software\\${name}` }))
    .flatMap((maker) =>
      subkeysOf(api, maker).sort((a, b) => b.path.localeCompare(a.path, 'en', { numeric: true })),
    );
