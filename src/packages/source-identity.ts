import path from 'node:path';
import type { PythonPackage, RPackageSource } from '../config/dependencies.js';
import { namesIn, statOf, digestOf } from '../system/files.js';
import { watchStamp } from './prepared-record.js';

/** What R reads of a source package. The rest of such a folder may be large, and is left alone. */
export const PACKAGE_PARTS =
  /^(DESCRIPTION|NAMESPACE|LICEN[CS]E|R|data|inst|src|exec|tools|po|java|(configure|cleanup)(\.\w+)?)$/;

// Source files and folders. What a build or the running app writes there must not count.
const PYTHON_PARTS =
  /^(?!(build|dist|venv|node_modules|__pycache__)$)[^.]+$|\.(py|pyx|c|toml|cfg)$/;
const MAX_DEPTH = 20;

/** Text that changes when an R package must be installed again. */
export function sourceIdentity(source: RPackageSource, appVersion = ''): string | undefined {
  if (source.kind === 'bioconductor') return undefined;
  // Hashed, since an address may hold a password.
  if (source.kind === 'url') return digestOf(source.url);
  if (source.kind === 'github') return `${source.repo}/${source.subdir ?? ''}@${source.ref ?? ''}`;
  const counts = (name: string, depth: number) => depth > 0 || PACKAGE_PARTS.test(name);
  return fingerprint(source.path, appVersion, counts);
}

/** The same for a Python package. */
export function requirementIdentity(
  { name, requirement, path: file }: PythonPackage,
  appVersion: string,
) {
  if (file) return `${name} ${fingerprint(file, appVersion, (entry) => PYTHON_PARTS.test(entry))}`;
  return requirement.includes('@') ? `${name} ${digestOf(requirement)}` : requirement;
}

/**
 * A digest of a folder's files. It leaves out the folder's path, which changes at each launch of an
 * AppImage, and takes in the app's edition, since packages give all files the same time.
 */
function fingerprint(
  root: string,
  appVersion: string,
  counts: (name: string, depth: number) => boolean,
) {
  const stamps = (relative: string, depth: number): string[] => {
    const file = path.join(root, relative);
    if (!statOf(file)?.isDirectory()) return [`${relative} ${watchStamp(file)}`];
    return namesIn(file)
      .filter((name) => depth < MAX_DEPTH && counts(name, depth))
      .flatMap((name) => stamps(path.join(relative, name), depth + 1));
  };
  return digestOf(appVersion, ...stamps('', 0));
}
