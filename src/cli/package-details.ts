import type { PythonPackage, RPackage } from '../config/dependencies.js';

export interface CheckedPackage {
  name: string;
  /** The version asked for, or a range such as ">=1.2". Null where any will do. */
  version: string | null;
  /** The place that gives the version, or else the first that names the package. Null for what the app's form needs. */
  foundIn: { file: string; line?: number } | null;
  /** The app starts without it. */
  optional: boolean;
}

export function detailsOf(one: RPackage | PythonPackage): CheckedPackage {
  const { name, foundIn = null } = one;
  if ('requirement' in one) {
    // Never an address, which may hold a password.
    const range = /^[\w.-]+(?:\[[^\]]*\])?([^;@]*)/.exec(one.requirement)?.[1]?.trim();
    return {
      name,
      version: range?.replace(/^==(?=[^,*=]+$)/, '') || null,
      foundIn,
      optional: false,
    };
  }
  const minimum = one.minimumVersion && `>=${one.minimumVersion}`;
  const version = one.exactVersion ?? minimum ?? one.preferredVersion ?? null;
  return { name, version, foundIn, optional: one.optional ?? false };
}
