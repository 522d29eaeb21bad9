import { createHash } from 'node:crypto';
import path from 'node:path';
import type { PythonPackage, RPackageSource } from '../config/dependencies.js';
import { namesIn, statOf } from '../system/files.js';
import { stampOf } from './prepared-record.js';

/** What R reads of a source package. The rest of such a folder may be large, and is left alone. */
export const PACKAGE_PARTS =
  /^(DESCRIPTION|NAMESPACE|LICEN[CS]E|R|data|inst|src|exec|tools|po|java|(configure|cleanup)(\.\w+)?)$/;

// Sources, and folders that may hold them. A build leaves `build` behind, and an app its data.
const PYTHON_PARTS =
  /^(?!(build|dist|venv|node_modules|__pycache__)$)[^.]+$|\.(py|pyx|c|toml|cfg)$/;
const MAX_DEPTH = 20;

/** Text that changes when an R package must be installed again. */
export function sourceIdentity(source: RPackageSource, appVersion = ''): string | undefined {
  if (source.kind === 'bioconductor') return undefined;
  // Hashed, since an address may hold a password.
  if (source.kind === 'url') return hashOf([source.url]);
  if (source.kind === 'github') return `${source.repo}/${source.subdir ?? ''}@${source.ref ?? ''}`;
  return fingerprint(
    source.path,
    appVersion,
    (name, depth) => depth > 0 || PACKAGE_PARTS.test(name),
  );
}

/** The same for a Python package. */
export function requirementIdentity(
  { name, requirement, path: file }: PythonPackage,
  appVersion: string,
) {
  if (file) return `${name} ${fingerprint(file, appVersion, (entry) => PYTHON_PARTS.test(entry))}`;
  return requirement.includes('@') ? `${name} ${hashOf([requirement])}` : requirement;
}

/**
 * Not of the path, since an AppImage is mounted at a new one each time. The app's version counts,
 * since Flatpak gives all files the same time.
 */
function fingerprint(
  root: string,
  appVersion: string,
  counts: (name: string, depth: number) => boolean,
) {
  const stamps = (relative: string, depth: number): string[] => {
    const file = path.join(root, relative);
    if (!statOf(file)?.isDirectory()) return [`${relative} ${stampOf(file)}`];
    return namesIn(file)
      .filter((name) => depth < MAX_DEPTH && counts(name, depth))
      .sort()
      .flatMap((name) => stamps(path.join(relative, name), depth + 1));
  };
  return hashOf([appVersion, ...stamps('', 0)]);
}

export const hashOf = (lines: string[]) =>
  createHash('sha256').update(lines.join('\n')).digest('hex');
