import fs from 'node:fs';
import path from 'node:path';
import type { Dependencies } from '../config/dependencies.js';
import type { Config } from '../config/schema.js';
import { runtimeEnv } from '../interpreters/environment.js';
import type { Interpreter } from '../interpreters/find/probe.js';
import { highestWins, mergeRPackages } from '../project/needs/r-merge.js';
import type { Language } from '../shared/states.js';
import { namesIn } from '../system/files.js';
import { isInside } from '../system/folders.js';
import { unique } from '../system/lists.js';
import { removeTree } from '../system/moving.js';
import type { TaskContext } from '../system/task-context.js';
import { probePrivate } from './private-interpreter.js';
import { forgetInstallation } from './python/installation-traces.js';
import { runPythonInstaller } from './python/installer.js';
import { pipSettings } from './python/pip-settings.js';
import { installRPackages } from './r/install.js';
import { SOURCE_FILE } from './r/library.js';

export interface LibraryNeeds {
  /** Of each app that will use the library. */
  dependencies: Dependencies[];
  config: Config;
}

export interface LibraryInstall extends LibraryNeeds {
  language: Language;
  executable: string;
  /** The variables that the runtime needs. */
  env?: Record<string, string>;
  destination: string;
}

/** Fills a folder that can be moved with all packages that the runtime itself does not hold. */
export async function installInto(install: LibraryInstall, context: TaskContext): Promise<void> {
  const { language, executable, env: privateEnv = {} } = install;
  // What this machine's extensions provide would be missing from the shipped app.
  const { SHINYDESK_EXTRA_R_LIBS: _r, SHINYDESK_EXTRA_PYTHON_PATH: _python, ...own } = context.env;
  const apart = { ...context, env: own };
  const interpreter = await probePrivate(install, apart);
  const env = runtimeEnv({ language, executable, privateEnv }, apart);
  const destination = path.resolve(install.destination);
  fs.mkdirSync(destination, { recursive: true });
  const fill = language === 'r' ? fillR : fillPython;
  await fill({ ...install, destination }, interpreter, env, apart);
}

export function rNeeds({ dependencies, config }: LibraryNeeds) {
  const lists = dependencies.filter((list) => list.language === 'r');
  const packages = mergeRPackages(
    lists.flatMap((list) => list.packages),
    highestWins,
  );
  const stated = lists.flatMap((list) => list.repositories);
  return { packages, repositories: unique([...stated, ...config.dependencies.r.repos]) };
}

async function fillR(
  install: LibraryInstall,
  interpreter: Interpreter,
  env: NodeJS.ProcessEnv,
  context: TaskContext,
): Promise<void> {
  const isOwn = (library: string) => isInside(interpreter.home, fs.realpathSync(library));
  const otherLibraries = interpreter.libraries.filter(isOwn);
  const target = { interpreter, env, library: install.destination, otherLibraries };
  const settings = { isPortable: true, builtOn: '2000-01-01' };
  await installRPackages({ ...target, ...rNeeds(install), ...settings }, context);
  // It holds the times of a package's source, and nothing is ever installed here again.
  for (const name of namesIn(install.destination)) {
    await removeTree(path.join(install.destination, name, SOURCE_FILE));
  }
}

export function pythonNeeds({ dependencies, config }: LibraryNeeds, { env }: TaskContext) {
  const lists = dependencies.filter((list) => list.language === 'python');
  const stated = lists.flatMap((list) => list.repositories);
  const settings = pipSettings(env, {
    repositories: unique([...stated, ...config.dependencies.python.index_urls]),
    extraIndexes: unique(lists.flatMap((list) => list.extraIndexes)),
  });
  const requirements = unique(lists.flatMap((list) => list.packages.map((one) => one.requirement)));
  return { settings, requirements };
}

async function fillPython(
  install: LibraryInstall,
  { executable: python }: Interpreter,
  env: NodeJS.ProcessEnv,
  context: TaskContext,
): Promise<void> {
  const target = install.destination;
  await runPythonInstaller({ ...pythonNeeds(install, context), python, target, env }, context);
  await finishPythonLibrary(target);
}

/** Drops what ties the folder to this machine. */
export async function finishPythonLibrary(destination: string): Promise<void> {
  // The scripts in bin hold the path of this machine's Python, and uv leaves .lock behind.
  for (const name of ['bin', '.lock']) await removeTree(path.join(destination, name));
  forgetInstallation(destination);
}
