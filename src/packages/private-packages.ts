import path from 'node:path';
import type { Interpreter } from '../interpreters/find/probe.js';
import { digestOf } from '../system/files.js';
import { largeFilesFolder, type Folders } from '../system/folders.js';
import type { TaskContext } from '../system/task-context.js';
import { minorVersion } from '../system/versions.js';
import type { PackageCheck } from './check.js';

/** An interpreter together with what has been installed for it so far. */
export interface PackageState extends PackageCheck {
  executable: string;
  /** Private package folders that it must be told of. */
  libraries: string[];
  readPaths: string[];
}

/** How one language keeps an app's private packages. */
export interface PrivatePackages {
  /** The private folder that packages go into. */
  destination: string;
  check(context: TaskContext): Promise<PackageState>;
  /** Adds what is lacking. The caller locks `destination`. */
  install(context: TaskContext): Promise<PackageState>;
}

/** The interpreter that packages are installed for. */
export interface BaseInterpreter {
  interpreter: Interpreter;
  env: NodeJS.ProcessEnv;
  /** It was downloaded by us, and is not the user's own. */
  isPrivate: boolean;
  /** The package folders of a bundled runtime, which a suite's auto-download app may share. */
  bundledLibraries: string[];
}

/** Packages are built for one interpreter, so each has a folder of its own. */
export function privateFolder(
  { interpreter, bundledLibraries }: BaseInterpreter,
  folders: Folders,
): string {
  const { language, version, platform, home } = interpreter;
  // A bundled runtime's path changes with each launch of an AppImage.
  const owner = `${platform} ${bundledLibraries.length > 0 ? 'bundled' : home}`;
  const hash = digestOf(owner).slice(0, 8);
  return path.join(
    largeFilesFolder(folders),
    'packages',
    `${language}-${minorVersion(version)}-${hash}`,
  );
}
