import fs from 'node:fs';
import path from 'node:path';
import type { Dependencies, RPackage } from '../config/dependencies.js';
import type { Config } from '../config/schema.js';
import { runtimeEnv } from '../interpreters/environment.js';
import type { Interpreter } from '../interpreters/find/probe.js';
import type { Language } from '../shared/states.js';
import { isInside } from '../system/folders.js';
import { removeTree } from '../system/moving.js';
import { runCommand } from '../system/run-command.js';
import type { TaskContext } from '../system/task-context.js';
import { compareVersions } from '../system/versions.js';
import { probePrivate } from './private-interpreter.js';
import { runPythonInstaller } from './python/installer.js';
import { pipSettings } from './python/pip-settings.js';
import { installRPackages } from './r/install.js';

export interface LibraryInstall {
  language: Language;
  executable: string;
  /** The variables that the runtime needs. */
  env?: Record<string, string>;
  destination: string;
  /** Of each app that will use the library. */
  dependencies: Dependencies[];
  config: Config;
}

/** Fills a folder that can be moved with all packages that the runtime itself does not hold. */
export async function installInto(install: LibraryInstall, context: TaskContext): Promise<void> {
  const { language, executable, env: privateEnv = {} } = install;
  // What this machine's extensions provide would be missing from the shipped app.
  const { SHINYDESK_EXTRA_R_LIBS: _r, SHINYDESK_EXTRA_PYTHON_PATH: _python, ...own } = context.env;
  const apart = { ...context, env: own };
  const interpreter = await probePrivate(install, apart);
  const env = runtimeEnv({ language, executable, libraries: [], privateEnv }, apart);
  const destination = path.resolve(install.destination);
  fs.mkdirSync(destination, { recursive: true });
  await (language === 'r' ? fillR : fillPython)(
    { ...install, destination },
    interpreter,
    env,
    apart,
  );
}

async function fillR(
  { destination, dependencies, config }: LibraryInstall,
  interpreter: Interpreter,
  env: NodeJS.ProcessEnv,
  context: TaskContext,
): Promise<void> {
  const lists = dependencies.filter((list) => list.language === 'r');
  const isOwn = (library: string) => isInside(interpreter.home, fs.realpathSync(library));
  await installRPackages(
    {
      interpreter,
      env,
      library: destination,
      otherLibraries: interpreter.libraries.filter(isOwn),
      packages: mergePackages(lists.flatMap(({ packages }) => packages)),
      repositories: unique([
        ...lists.flatMap((list) => list.repositories),
        ...config.dependencies.r.repos,
      ]),
      isPortable: true,
    },
    context,
  );
}

async function fillPython(
  { destination, dependencies, config }: LibraryInstall,
  { executable: python }: Interpreter,
  env: NodeJS.ProcessEnv,
  context: TaskContext,
): Promise<void> {
  const lists = dependencies.filter((list) => list.language === 'python');
  const settings = pipSettings(context.env, {
    repositories: unique([
      ...lists.flatMap((list) => list.repositories),
      ...config.dependencies.python.index_urls,
    ]),
    extraIndexes: unique(lists.flatMap((list) => list.extraIndexes)),
  });
  const requirements = unique(lists.flatMap((list) => list.packages.map((one) => one.requirement)));
  await runPythonInstaller({ python, target: destination, env, settings, requirements }, context);
  // These scripts name this machine's Python, and the lock is uv's.
  for (const name of ['bin', '.lock']) await removeTree(path.join(destination, name));
  // Bytecode is by default valid for one time of its source only, and installers change times.
  context.report({ detail: 'Compiling packages' });
  const compile = [
    '-m',
    'compileall',
    '-qq',
    '-f',
    '-j',
    '0',
    '--invalidation-mode',
    'unchecked-hash',
  ];
  await runCommand(python, [...compile, '-s', destination, destination], {
    resources: context.folders.resources,
    env,
    signal: context.signal,
  });
}

/** Each package once, as the most demanding app asks for it. */
function mergePackages(packages: RPackage[]): RPackage[] {
  const merged = new Map<string, RPackage>();
  for (const one of packages) {
    const known = merged.get(one.name) ?? one;
    const highest = (key: 'minimumVersion' | 'exactVersion') =>
      compareVersions(one[key] ?? '0', known[key] ?? '0') > 0 ? one[key] : known[key];
    merged.set(one.name, {
      name: one.name,
      source: known.source ?? one.source,
      minimumVersion: highest('minimumVersion'),
      exactVersion: highest('exactVersion'),
      optional: known.optional && one.optional,
    });
  }
  return [...merged.values()];
}

const unique = (items: string[]) => [...new Set(items)];
