import path from 'node:path';
import type { PythonPackage, RPackage } from '../config/dependencies.js';
import { editionOf, type AppSpec, type Manifest } from '../config/manifest.js';
import type { Interpreter } from '../interpreters/find/probe.js';
import type { ConfirmPackages } from '../shared/states.js';
import { RLibraries } from './r/library.js';

export interface PackageCheck {
  /** The required packages that are missing or do not fit. */
  unmet: ConfirmPackages['packages'];
  /** A file or folder of each package that was found, which changes when the package does. */
  watchedFiles: string[];
}

/** Compares an app's needs with what a probed interpreter has. It starts nothing. */
export function checkPackages(
  app: AppSpec,
  manifest: Manifest,
  interpreter: Interpreter,
): PackageCheck {
  return app.dependencies.language === 'r'
    ? checkR(app.dependencies.packages, new RLibraries(interpreter.libraries, editionOf(manifest)))
    : checkPython(app.dependencies.packages, interpreter);
}

/** The packages that a probe of the app's interpreter must ask about: none for R. */
export const pythonPackagesOf = ({ dependencies }: AppSpec): PythonPackage[] =>
  dependencies.language === 'python' ? dependencies.packages : [];

export function checkR(packages: RPackage[], libraries: RLibraries): PackageCheck {
  const required = packages.filter(({ optional }) => !optional);
  return {
    unmet: required
      .filter((wanted) => !libraries.isUsable(wanted))
      .map(({ name, exactVersion, minimumVersion }) => ({
        name,
        wanted: exactVersion ?? (minimumVersion && `>= ${minimumVersion}`),
        installed: libraries.find(name)?.version,
      })),
    watchedFiles: required.flatMap(({ name }) => {
      const folder = libraries.find(name)?.folder;
      return folder ? [path.join(folder, 'DESCRIPTION')] : [];
    }),
  };
}

/** `interpreter` must have been probed with these same packages. */
export function checkPython(packages: PythonPackage[], { facts }: Interpreter): PackageCheck {
  const unmet = (facts.unmet ?? []).map((line) => {
    const [index, installed] = line.split(' ');
    const { name, requirement } = packages[Number(index)]!;
    // This takes only a range of versions, never an address, which may hold a password.
    const wanted = /^[\w.-]+([^;@:]*)(;|$)/.exec(requirement)?.[1]?.trim();
    return { name, wanted: wanted || undefined, installed: installed || undefined };
  });
  return { unmet, watchedFiles: facts.watched ?? [] };
}
