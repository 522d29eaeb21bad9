import fs from 'node:fs';
import path from 'node:path';
import { normalName } from '../../../project/needs/python-requirement.js';
import { ASSETS_FOLDER } from '../site.js';

export interface LockedPackage {
  name: string;
  version: string;
  file_name: string;
  sha256: string;
  /** Added by us, for another app of the same site. */
  carried?: boolean;
}

interface Lock {
  info: { python: string };
  packages: Record<string, LockedPackage>;
}

// It depends on nothing, as the app's requirements name each package that it needs.
const CARRIED = {
  carried: true,
  depends: [],
  imports: [],
  install_dir: 'site',
  package_type: 'package',
};

/** Pyodide's list of the packages that it loads from the site itself, and not from PyPI. */
export function openPyodideLock(site: string) {
  const folder = path.join(site, ASSETS_FOLDER, 'pyodide');
  const file = path.join(folder, 'pyodide-lock.json');
  const lock = JSON.parse(fs.readFileSync(file, 'utf8')) as Lock;
  const versions = Object.values(lock.packages)
    .filter(({ carried }) => !carried)
    .map(({ name, version }) => [normalName(name), version] as const);
  return {
    folder,
    python: lock.info.python,
    /** The version of each package that Pyodide brings, by its normal name. */
    versions: new Map(versions),
    /** Gives a warning for each package that takes the place of another version. */
    add(packages: LockedPackage[]): string[] {
      const warnings: string[] = [];
      for (const { name, version, file_name, sha256 } of packages) {
        const before = lock.packages[name];
        if (before?.carried && before.version !== version) {
          warnings.push(`All apps of the suite get ${name} ${version}, not ${before.version}.`);
        }
        Object.assign(lock.packages, { [name]: { name, version, file_name, sha256, ...CARRIED } });
      }
      fs.writeFileSync(file, JSON.stringify(lock));
      return warnings;
    },
  };
}

export type PyodideLock = ReturnType<typeof openPyodideLock>;
