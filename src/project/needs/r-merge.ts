import type { RPackage } from '../../config/dependencies.js';
import { compareVersions } from '../../system/versions.js';

type MergeRule = (earlier: RPackage, next: RPackage) => RPackage;

/** Each package once, in the order of first mention. `rule` combines two mentions of a package. */
export function mergeRPackages(packages: RPackage[], rule: MergeRule): RPackage[] {
  const merged = new Map<string, RPackage>();
  for (const next of packages) {
    const earlier = merged.get(next.name) ?? next;
    const { optional: _, ...both } = rule(earlier, next);
    merged.set(next.name, earlier.optional && next.optional ? { ...both, optional: true } : both);
  }
  return [...merged.values()];
}

/** For one app's files and config: a later source or exact version replaces an earlier one. */
export const laterWins: MergeRule = (earlier, next) => {
  const [minimum, exact] = [next.minimumVersion, earlier.exactVersion];
  const isNewer = minimum && exact && compareVersions(minimum, exact) > 0;
  if (next.source ?? next.exactVersion ?? isNewer) return next;
  // The place that gives the version is the one to show.
  const givesVersion = !exact && (minimum ?? next.preferredVersion);
  const foundIn = givesVersion ? next.foundIn : (earlier.foundIn ?? next.foundIn);
  return { ...earlier, ...next, ...(foundIn && { foundIn }) };
};

/** For all who share a library: the first source, and the highest versions. */
export const highestWins: MergeRule = (earlier, next) => ({
  name: next.name,
  source: earlier.source ?? next.source,
  minimumVersion: higher(earlier.minimumVersion, next.minimumVersion),
  exactVersion: higher(earlier.exactVersion, next.exactVersion),
  preferredVersion: higher(earlier.preferredVersion, next.preferredVersion),
});

const higher = (a?: string, b?: string) => (compareVersions(b ?? '0', a ?? '0') > 0 ? b : a);
