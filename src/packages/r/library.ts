import fs from 'node:fs';
import path from 'node:path';
import type { RPackage } from '../../config/dependencies.js';
import { parseDescription, requirementsOf, type Fields } from '../../project/needs/description.js';
import { isFile } from '../../system/files.js';
import { compareVersions, minorVersion } from '../../system/versions.js';
import { sourceIdentity } from '../source-identity.js';

/** A package from outside a repository gets this file, which holds its `sourceIdentity`. */
export const SOURCE_FILE = 'shinydesk-source';

export interface InstalledPackage {
  folder: string;
  version: string;
  fields: Fields;
}

/** The packages that R would load from these libraries, read without starting it. */
export class RLibraries {
  readonly #found = new Map<string, InstalledPackage | undefined>();

  constructor(
    readonly folders: string[],
    readonly appVersion = '',
    /** The library that we install into, which `lib_path` may have shared with another R. */
    readonly own?: { library: string; rVersion: string },
  ) {}

  find(name: string): InstalledPackage | undefined {
    if (!this.#found.has(name)) {
      const folder = this.folders.map((library) => path.join(library, name)).find(isInstalled);
      this.#found.set(name, folder === undefined ? undefined : readPackage(folder));
    }
    return this.#found.get(name);
  }

  /** Whether the package itself is there, in the version and from the source asked for. */
  has({ name, minimumVersion, exactVersion, source }: RPackage): boolean {
    const found = this.find(name);
    if (!found || this.#isForAnotherR(found)) return false;
    const identity = source && sourceIdentity(source, this.appVersion);
    if (identity && textOf(path.join(found.folder, SOURCE_FILE)) === identity) return true;
    if (source?.kind === 'local' || source?.kind === 'url') return false;
    if (source?.kind === 'github' && !isFromGitHub(found.fields, source)) return false;
    if (exactVersion) return compareVersions(found.version, exactVersion) === 0;
    return compareVersions(found.version, minimumVersion ?? '0') >= 0;
  }

  /** Whether all that it loads is there too. */
  isUsable(wanted: RPackage, seen = new Set(['R'])): boolean {
    if (wanted.name === 'R') return true;
    if (!this.has(wanted)) return false;
    if (seen.has(wanted.name)) return true;
    seen.add(wanted.name);
    const { fields } = this.find(wanted.name)!;
    return requirementsOf(fields).every((needed) => this.isUsable(needed, seen));
  }

  #isForAnotherR({ folder, fields }: InstalledPackage): boolean {
    if (path.dirname(folder) !== this.own?.library || !fields.built) return false;
    const isCompiled = fs.existsSync(path.join(folder, 'libs'));
    return isCompiled && minorVersion(fields.built) !== minorVersion(this.own.rVersion);
  }
}

export const isInstalled = (folder: string): boolean =>
  isFile(path.join(folder, 'Meta', 'package.rds'));

function readPackage(folder: string): InstalledPackage | undefined {
  const fields = parseDescription(textOf(path.join(folder, 'DESCRIPTION')));
  return fields.version ? { folder, version: fields.version, fields } : undefined;
}

export const textOf = (file: string) => (isFile(file) ? fs.readFileSync(file, 'utf8') : '');

/** remotes, pak and renv leave these fields in what they install. */
function isFromGitHub(fields: Fields, { repo, ref }: { repo: string; ref?: string }): boolean {
  const isSameRepo =
    `${fields.remoteusername}/${fields.remoterepo}`.toLowerCase() === repo.toLowerCase();
  return isSameRepo && (!ref || fields.remoteref === ref || !!fields.remotesha?.startsWith(ref));
}
