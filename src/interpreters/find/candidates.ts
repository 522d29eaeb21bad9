import fs from 'node:fs';
import path from 'node:path';
import type { Language } from '../../shared/states.js';
import { isFile } from '../../system/files.js';
import {
  expand,
  homeFolder,
  pathFolders,
  programName,
  splitPaths,
} from '../../system/search-path.js';
import type { TaskContext } from '../../system/task-context.js';
import { aliasTarget } from '../../system/windows/app-alias.js';
import { usualLocations, type InstallLocation } from './locations.js';
import { knownLoginFolders, userPath } from './login-path.js';
import type { Origin } from './origin.js';
import { registeredLocations } from './windows.js';

export interface Candidate {
  executable: string;
  origin: Origin;
}

export const OVERRIDE_VARIABLE = { r: 'SHINYDESK_R', python: 'SHINYDESK_PYTHON' } as const;

export const venvPython = (folder: string, platform = process.platform): string =>
  path.join(folder, platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');

/** The interpreter that a terminal in the app's folder would take. It costs a few stats. */
export function firstCandidate(
  language: Language,
  env: NodeJS.ProcessEnv,
  appDirs: string[],
): Candidate | undefined {
  return nearCandidates(language, env, appDirs).find(isPresent);
}

/** Each interpreter file that can be found, likeliest first. None of them has been started. */
export async function allCandidates(
  language: Language,
  context: TaskContext,
  appDirs: string[],
  refresh: boolean,
): Promise<Candidate[]> {
  if (context.env[OVERRIDE_VARIABLE[language]]) return knownCandidates(language, context, appDirs);
  const loginFolders = splitPaths(await userPath(context, { refresh }));
  const registered =
    process.platform === 'win32' ? await registeredLocations(language, context) : [];
  return knownCandidates(language, context, appDirs, { loginFolders, registered });
}

/** The same, as far as it can be told without starting anything. */
export function knownCandidates(
  language: Language,
  context: Pick<TaskContext, 'env' | 'folders'>,
  appDirs: string[],
  { loginFolders = knownLoginFolders(context), registered = [] as InstallLocation[] } = {},
): Candidate[] {
  const { env } = context;
  const candidates = nearCandidates(language, env, appDirs);
  if (!env[OVERRIDE_VARIABLE[language]]) {
    const locations = [
      ...registered,
      ...usualLocations(language, process.platform, env, homeFolder(env)),
    ];
    candidates.push(
      ...inFolders(language, loginFolders, 'origin.login-shell'),
      ...locations.flatMap(({ pattern, origin }) =>
        expand(pattern).map((executable) => ({ executable, origin })),
      ),
    );
  }
  const seen = new Set<string>();
  return candidates.filter(isPresent).filter(({ executable }) => {
    const identity = identityOf(executable);
    return !seen.has(identity) && seen.add(identity);
  });
}

function nearCandidates(language: Language, env: NodeJS.ProcessEnv, dirs: string[]): Candidate[] {
  const variable = OVERRIDE_VARIABLE[language];
  const stated = env[variable];
  if (stated) return [{ executable: path.resolve(stated), origin: variable }];
  const own = (language === 'python' ? dirs : []).flatMap((dir) =>
    ['.venv', 'venv'].map((name) => ({
      executable: venvPython(path.join(dir, name)),
      origin: 'origin.app-environment' as const,
    })),
  );
  return [...own, ...inFolders(language, pathFolders(env), 'PATH')];
}

function inFolders(language: Language, folders: string[], origin: Origin): Candidate[] {
  const names = language === 'r' ? ['Rscript'] : ['python3', 'python'];
  return folders.flatMap((folder) =>
    names.map((name) => ({ executable: path.join(folder, programName(name)), origin })),
  );
}

export function isPresent({ executable }: Pick<Candidate, 'executable'>): boolean {
  const storeApp = aliasTarget(executable);
  // Without the Store's Python, its alias leads to a program that only offers it.
  if (storeApp) return !/Redirector\.exe$/i.test(storeApp);
  return isFile(executable) && !isAppleStub(executable);
}

/** Without the developer tools, this file only opens a dialog that offers them. */
const isAppleStub = (executable: string) =>
  process.platform === 'darwin' &&
  executable === '/usr/bin/python3' &&
  !fs.existsSync('/Library/Developer/CommandLineTools/usr/bin/python3') &&
  !fs.existsSync('/Applications/Xcode.app');

/** A virtual environment's Python links to another, but counts apart: it has its own packages. */
function identityOf(executable: string): string {
  const storeApp = aliasTarget(executable);
  if (storeApp) return storeApp;
  const prefix = path.dirname(path.dirname(executable));
  return fs.realpathSync(isFile(path.join(prefix, 'pyvenv.cfg')) ? prefix : executable);
}
