import fs from 'node:fs';
import type { PythonPackage } from '../../../config/dependencies.js';
import { runtimeEnv } from '../../../interpreters/environment.js';
import { runPythonInstaller } from '../../../packages/python/installer.js';
import { pipSettings } from '../../../packages/python/pip-settings.js';
import { basePython } from '../../../packages/python/tool-environment.js';
import { normalName } from '../../../project/needs/python-requirement.js';
import { titleOf } from '../../../shared/failure.js';
import { FailureError } from '../../../system/failure.js';
import { namesIn } from '../../../system/files.js';
import type { TaskContext } from '../../../system/task-context.js';
import type { Conversion } from './converter.js';
import { cannotConvert } from './failures.js';
import type { PyodideLock } from './pyodide-lock.js';
import { neededNames } from './requirements.js';
import { rezipWheel } from './rezip-wheel.js';

/**
 * Puts the packages that Pyodide lacks into the site, with all that they need, so that the app
 * starts offline. Gives the lines for requirements.txt.
 */
export async function carryPackages(
  packages: PythonPackage[],
  lock: PyodideLock,
  conversion: Conversion,
  context: TaskContext,
): Promise<{ lines: string[]; warnings: string[]; isComplete: boolean }> {
  const stated = packages.map(({ requirement }) => requirement);
  const library = `${conversion.source}.packages`;
  try {
    if (packages.length > 0) await install(packages, library, lock, conversion, context);
  } catch (error) {
    if (!(error instanceof FailureError)) throw error;
    const title = titleOf(error.failure);
    if (/^install-(not-found|conflict|runtime-version)$/.test(error.failure.kind)) {
      const cause = `it needs a package that Pyodide lacks and that is not pure Python. ${title}`;
      const remedy = 'If the app does not use that package, take it off its list of packages.';
      throw cannotConvert(conversion.app, cause, remedy, error.failure.log);
    }
    if (packages.some((one) => one.path !== undefined)) throw error;
    const warning = `${title} The app will download ${stated.join(', ')} at each start.`;
    return { lines: stated, warnings: [warning], isComplete: false };
  }

  const wheels = [];
  for (const name of namesIn(library).filter((one) => one.endsWith('.dist-info'))) {
    wheels.push(await rezipWheel(library, name, lock.folder));
  }
  const requiresOf = new Map(wheels.map(({ name, requires }) => [name, requires]));
  const included = neededNames(stated, requiresOf).filter((name) => lock.versions.has(name));
  const lines = [...new Set([...included, ...[...requiresOf.keys()].sort()])];
  return { lines, warnings: lock.add(wheels), isComplete: true };
}

async function install(
  packages: PythonPackage[],
  target: string,
  lock: PyodideLock,
  { app, source }: Conversion,
  context: TaskContext,
): Promise<void> {
  const overrides = `${source}.overrides.txt`;
  const asked = new Set(packages.map(({ name }) => normalName(name)));
  const included = [...lock.versions.keys()].filter((name) => !asked.has(name));
  // A marker that is never true takes Pyodide's own packages out of what the others need.
  fs.writeFileSync(overrides, included.map((name) => `${name}; os_name == "none"\n`).join(''));

  const { executable: python, home } = await basePython(context);
  const indexes = app.dependencies.language === 'python' ? app.dependencies : undefined;
  const env = runtimeEnv({ language: 'python', executable: python, privateEnv: {} }, context);
  const settings = pipSettings(context.env, indexes, home);
  const requirements = packages.map(({ requirement }) => requirement);
  const foreign = { platform: 'wasm32-pyodide2024', version: lock.python, overrides };
  await runPythonInstaller({ python, target, env, settings, requirements, foreign }, context);
}
