import { createHash } from 'node:crypto';

import path from 'node:path';
import type { RPackageSource } from '../../config/dependencies.js';

import { namesIn, statOf } from '../find/search-path.js';
import { stampOf } from '../prepared-record.js';

/** What R reads of a source package. The rest of such a folder may be large, and is left alone. */
export const PACKAGE_PARTS =
  /^(DESCRIPTION|NAMESPACE|LICEN[CS]E|R|data|inst|src|exec|tools|po|java|(configure|cleanup)(\.\w+)?)$/;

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
    if (!statOf(file)?.isDirectory()) hash.update(`${relative} ${stampOf(file)}\n`);
    const names = namesIn(file).filter((name) => depth > 0 || PACKAGE_PARTS.test(name));
    if (depth < 20) for (const name of names.sort()) visit(path.join(relative, name), depth + 1);
  };
  visit('', 0);
  return hash.digest('hex');
}
