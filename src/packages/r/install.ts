import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { RPackage } from '../../config/dependencies.js';
import type { Interpreter } from '../../interpreters/find/probe.js';
import { titleOf } from '../../shared/failure.js';
import { carriedFolder } from '../../project/needs/carried.js';
import { message, text } from '../../shared/messages.js';
import { FailureError } from '../../system/failure.js';
import { move, removeTree } from '../../system/moving.js';
import { runCommand, taskOptions } from '../../system/run-command.js';
import { joinPaths, programName } from '../../system/search-path.js';
import type { TaskContext } from '../../system/task-context.js';
import { diagnose, installFailed } from '../failures.js';
import { quietly } from '../fetch-file.js';
import { withProxy } from '../proxy.js';
import type { FetchedPackage, Fetching } from './fetch.js';
import { isInstalled, RLibraries, SOURCE_FILE } from './library.js';
import { planInstall } from './plan.js';
import { ANY_LINUX, linuxBuildOf, repositoriesFor } from './repositories.js';
import { readIndexes, type RepositoryIndex } from './repository-index.js';

export interface RInstall {
  interpreter: Interpreter;
  env: NodeJS.ProcessEnv;
  /** Where the packages go. The caller locks it. */
  library: string;
  /** What is in these need not be installed. */
  otherLibraries: string[];
  packages: RPackage[];
  repositories: string[];
  /** A bundled or downloaded R, which is not built for any particular Linux distribution. */
  isPortable: boolean;
  appVersion?: string;
  /** The day that packages state as their build's, in place of the present hour. */
  builtOn?: string;
}

/**
 * Installs packages and what they need. Each is built aside and then moved into the library, so
 * that the library only ever holds whole packages, and a new attempt keeps those.
 */
export async function installRPackages(install: RInstall, context: TaskContext): Promise<void> {
  const build = linuxBuildOf(install.interpreter, install.isPortable);
  try {
    await installFor(build, install, context);
  } catch (error) {
    // The build for any Linux need not suit each distribution's own R.
    const mayNotSuit = build === ANY_LINUX && !install.isPortable;
    if (!mayNotSuit || !(error instanceof UnloadableBinary)) throw error;
    context.log.warn(`${titleOf(error.failure)} It is built from its source instead.`);
    await installFor(undefined, install, context);
  }
}

class UnloadableBinary extends FailureError {}

async function installFor(build: string | undefined, install: RInstall, context: TaskContext) {
  const { interpreter, library, packages, appVersion = '' } = install;
  const workFolder = path.join(library, '.shinydesk-work');
  await removeTree(workFolder);
  fs.mkdirSync(path.join(workFolder, 'built'), { recursive: true });

  const repositories = repositoriesFor(install.repositories, packages, interpreter, build);
  let indexes: Promise<RepositoryIndex[]> | undefined;
  const readOnce = () =>
    (indexes ??= readIndexes(repositories, interpreter, workFolder, quietly(context)));
  const fetching: Fetching = {
    interpreter,
    workFolder,
    appVersion,
    repositories,
    indexes: readOnce,
  };
  const env = await withProxy(install.env, repositories[0], context);
  const add = async (wanted: RPackage[]) => {
    const own = { library, rVersion: interpreter.version };
    const libraries = new RLibraries([library, ...install.otherLibraries], appVersion, own);
    const plan = await planInstall(wanted, packages, libraries, fetching, context);
    for (const [i, fetched] of plan.entries()) {
      const step = { name: fetched.name, number: i + 1, total: plan.length };
      const detail = text('progress.installing-package', step);
      context.report({ detail, percent: (100 * i) / plan.length });
      await installOne(fetched, { ...install, env }, workFolder, context);
    }
  };
  const tryToAdd = (wanted: RPackage, comfort: string) =>
    add([wanted]).catch((error: unknown) => {
      if (!(error instanceof FailureError)) throw error;
      context.log.warn(`${titleOf(error.failure)} ${comfort}`);
    });

  try {
    const present = new RLibraries([library, ...install.otherLibraries]);
    for (const { name, preferredVersion, exactVersion, source } of packages) {
      if (!preferredVersion || exactVersion || source) continue;
      if (present.has({ name, minimumVersion: preferredVersion })) continue;
      await tryToAdd({ name, exactVersion: preferredVersion }, 'Another version may do.');
    }
    await add(packages.filter(({ optional }) => !optional));
    for (const wanted of packages)
      if (wanted.optional) await tryToAdd(wanted, 'The app may do without it.');
  } finally {
    await removeTree(workFolder);
  }
}

async function installOne(
  { name, version, folder, isBuilt, identity }: FetchedPackage,
  { interpreter, env, library, otherLibraries, builtOn }: RInstall,
  workFolder: string,
  context: TaskContext,
): Promise<void> {
  const { resources } = context.folders;
  const built = path.join(workFolder, 'built', name);
  const carried = carriedFolder('r', resources);
  const libraries = joinPaths([path.dirname(built), library, ...otherLibraries, carried]);
  const run = async (command: string, ...args: string[]) => {
    const { code, output, error } = await runCommand(command, args, {
      privateTemp: true,
      ...taskOptions(context),
      // With relative paths, since R's own scripts split their arguments at spaces.
      cwd: workFolder,
      env: {
        MAKEFLAGS: `-j${os.availableParallelism()}`,
        ...env,
        // The cause of a failure is read from the output.
        LANGUAGE: 'en',
        R_LIBS: libraries,
        SHINYDESK_R_LIBS: libraries,
        R_PROFILE_USER: path.join(resources, 'install-profile.R'),
      },
      onOutput: (chunk) => context.log.output(chunk),
    });
    const log = error?.message ?? output;
    const cause = diagnose(log);
    // R only warns of a file that it could not write whole.
    if (code === 0 && isInstalled(built) && cause.kind !== 'disk-full') return;
    const failed = installFailed('r', message('label.package', { name }), cause, log);
    throw isBuilt ? new UnloadableBinary(failed.failure) : failed;
  };

  context.signal.throwIfAborted();
  if (isBuilt) {
    await move(folder, built);
    if (fs.existsSync(path.join(built, 'libs'))) {
      await run(interpreter.executable, path.join(resources, 'load-package.R'), name);
    }
  } else {
    const bin = interpreter.facts.bin?.[0] ?? path.dirname(interpreter.executable);
    const flags = ['--no-docs', '--no-multiarch', '--library=built'];
    if (builtOn) flags.push(`--built-timestamp=${builtOn}`);
    const source = path.relative(workFolder, folder);
    await run(path.join(bin, programName('R')), 'CMD', 'INSTALL', ...flags, source);
  }
  if (identity) fs.writeFileSync(path.join(built, SOURCE_FILE), identity);
  const target = path.join(library, name);
  if (fs.existsSync(target)) {
    await move(target, path.join(fs.mkdtempSync(path.join(workFolder, 'old')), name));
  }
  await move(built, target);
  context.log.info(`Installed ${name} ${version}`);
}
