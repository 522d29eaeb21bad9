import fs from 'node:fs';
import path from 'node:path';
import type { RDependencies } from '../../config/dependencies.js';
import { editionOf, type AppSpec, type Manifest } from '../../config/manifest.js';
import type { Interpreter } from '../../interpreters/find/probe.js';
import { ownFolder } from '../../project/forms/form.js';
import { namesIn, statOf } from '../../system/files.js';
import { expandTilde } from '../../system/folders.js';
import { unique } from '../../system/lists.js';
import { homeFolder } from '../../system/search-path.js';
import type { TaskContext } from '../../system/task-context.js';
import { minorVersion } from '../../system/versions.js';
import { checkR } from '../check.js';
import {
  privateFolder,
  type BaseInterpreter,
  type PackageState,
  type PrivatePackages,
} from '../private-packages.js';
import { RLibraries } from './library.js';

/** A private library that goes before R's own. */
export function privateRPackages(
  app: AppSpec & { dependencies: RDependencies },
  manifest: Manifest,
  base: BaseInterpreter,
  { folders }: TaskContext,
): PrivatePackages {
  const { interpreter, env } = base;
  const library = statedLibrary(manifest, env, folders.userData) ?? privateFolder(base, folders);
  const { packages, repositories } = app.dependencies;
  const restored = base.isPrivate
    ? base.bundledLibraries
    : unique([ownFolder(app), app.dir]).flatMap((dir) => renvLibraries(dir, interpreter));
  const otherLibraries = [...restored, ...interpreter.libraries];
  const check = (): PackageState => {
    const libraries = [...(statOf(library) ? [library] : []), ...restored];
    const readPaths = [...libraries, ...interpreter.libraries];
    const own = { library, rVersion: interpreter.version };
    const found = checkR(packages, new RLibraries(readPaths, editionOf(manifest), own));
    // Another app of a suite may install a version that hides the one found.
    const hiding = packages.map(({ name }) => path.join(library, name, 'DESCRIPTION'));
    const watchedFiles = [...found.watchedFiles, ...hiding];
    return { ...found, watchedFiles, executable: interpreter.executable, libraries, readPaths };
  };
  return {
    destination: library,
    check: () => Promise.resolve(check()),
    async install(context) {
      const { installRPackages } = await import('./install.js');
      const target = { interpreter, env, library, otherLibraries, isPortable: base.isPrivate };
      const wanted = { packages, repositories, appVersion: editionOf(manifest) };
      await installRPackages({ ...target, ...wanted }, context);
      return check();
    },
  };
}

/** `lib_path`. Where the app's folder is read-only, a relative one starts from the user's data. */
function statedLibrary({ config, root }: Manifest, env: NodeJS.ProcessEnv, userData: string) {
  const stated = config.dependencies.r.lib_path;
  if (!stated || stated === 'app-local') return undefined;
  const expanded = expandTilde(stated, homeFolder(env));
  return path.resolve(isWritable(root) ? root : userData, expanded);
}

// This has to try it, since a folder's mode does not show Windows' access lists.
function isWritable(folder: string): boolean {
  try {
    fs.rmdirSync(fs.mkdtempSync(path.join(folder, '.shinydesk-')));
    return true;
  } catch {
    return false;
  }
}

/** What the author's `renv::restore()` left for this R, with or without a folder for the system. */
function renvLibraries(appDir: string, { version, platform }: Interpreter): string[] {
  const root = path.join(appDir, 'renv', 'library');
  return ['', ...namesIn(root)]
    .map((system) => path.join(root, system, `R-${minorVersion(version)}`, platform))
    .filter((folder) => statOf(folder));
}
