import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Interpreter } from '../interpreters/find/probe.js';
import type { TaskContext } from '../system/task-context.js';
import { minorVersion } from '../system/versions.js';
import type { PackageCheck } from './check.js';

/** An interpreter together with what has been installed for it so far. */
export interface Stock extends PackageCheck {
  executable: string;
  /** Private package folders that it must be told of. */
  libraries: string[];
  readPaths: string[];
}

/** How one language keeps an app's private packages. */
export interface Supply {
  /** The private folder that packages go into. */
  destination: string;
  check(context: TaskContext): Promise<Stock>;
  /** Adds what is lacking. The caller locks `destination`. */
  install(context: TaskContext): Promise<Stock>;
}

/** The interpreter that packages are supplied for. */
export interface Base {
  interpreter: Interpreter;
  env: NodeJS.ProcessEnv;
  /** It was downloaded by us, and is not the user's own. */
  isPrivate: boolean;
  /** What a bundled runtime brings, when an app that downloads shares it in a suite. */
  bundledLibraries: string[];
}

/** Packages are built for one interpreter, so each has a folder of its own. */
export function privateFolder({ interpreter, bundledLibraries }: Base, userData: string): string {
  const { language, version, platform, home } = interpreter;
  // A bundled runtime's place changes with each launch of an AppImage.
  const owner = `${platform} ${bundledLibraries.length > 0 ? 'bundled' : home}`;
  const hash = createHash('sha256').update(owner).digest('hex').slice(0, 8);
  return path.join(userData, 'packages', `${language}-${minorVersion(version)}-${hash}`);
}
