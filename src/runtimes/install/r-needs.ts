import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { RPackage, RPackageSource } from '../../config/dependencies.js';
import type { AppSpec } from '../../config/manifest.js';
import { isFile, namesIn, statOf } from '../find/search-path.js';
import { stampOf } from '../prepared-record.js';

/** What R reads of a source package. The rest of such a folder may be large, and is left alone. */
export const PACKAGE_PARTS =
  /^(DESCRIPTION|NAMESPACE|LICEN[CS]E|R|data|inst|src|exec|tools|po|java|(configure|cleanup)(\.\w+)?)$/;

/** The R packages of an app. One written as a package needs itself too. */
export function rPackagesOf({ dependencies, entry, dir }: AppSpec): RPackage[] {
  if (dependencies.language !== 'r') return [];
  if (entry.kind !== 'package') return dependencies.packages;
  const listed = dependencies.packages.find(({ name }) => name === entry.package);
  const own: RPackage = isSourceOf(dir, entry.package)
    ? { name: entry.package, source: { kind: 'local', path: dir } }
    : (listed ?? { name: entry.package });
  return [...dependencies.packages.filter((one) => one !== listed), own];
}

/** Text that changes when the package must be installed again. */
export function sourceIdentity(source: RPackageSource, appVersion = ''): string | undefined {
  if (source.kind === 'bioconductor') return undefined;
  if (source.kind === 'url') return source.url;
  if (source.kind === 'github') return `${source.repo}/${source.subdir ?? ''}@${source.ref ?? ''}`;
  // Not the path, since an AppImage is mounted at a new one each time. The app's version counts,
  // since Flatpak gives all files the same time.
  const hash = createHash('sha256').update(appVersion);
  const visit = (relative: string, depth: number) => {
    const file = path.join(source.path, relative);
    if (!statOf(file)?.isDirectory()) return void hash.update(`${relative} ${stampOf(file)}\n`);
    const names = namesIn(file).filter((name) => depth > 0 || PACKAGE_PARTS.test(name));
    if (depth < 20) for (const name of names.sort()) visit(path.join(relative, name), depth + 1);
  };
  visit('', 0);
  return hash.digest('hex');
}

function isSourceOf(dir: string, name: string): boolean {
  const file = path.join(dir, 'DESCRIPTION');
  return (
    isFile(file) && /^\uFEFF?Package:\s*(\S+)/m.exec(fs.readFileSync(file, 'utf8'))?.[1] === name
  );
}
