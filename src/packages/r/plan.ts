import type { RPackage } from '../../config/dependencies.js';
import { parseRReference } from '../../project/needs/r-reference.js';
import type { TaskContext } from '../../system/task-context.js';
import { compareVersions } from '../../system/versions.js';
import { requirementsOf } from './description.js';
import { fetchPackage, type FetchedPackage, type Fetching } from './fetch.js';
import type { RLibraries } from './library.js';

const AT_ONCE = 6;

/**
 * Fetches what `wanted` and all that it needs lack, and gives it in the order to install it in.
 * `listed` has the versions and sources that the app asks for, also of what others need.
 */
export async function planInstall(
  wanted: RPackage[],
  listed: RPackage[],
  libraries: RLibraries,
  fetching: Fetching,
  context: TaskContext,
): Promise<FetchedPackage[]> {
  const stated = new Map(listed.map((one) => [one.name, one]));
  const fetched = new Map<string, FetchedPackage>();
  const visited = new Set<string>();
  const needsOf = (name: string) => {
    const own = fetched.get(name);
    const fields = own?.fields ?? libraries.find(name)?.fields ?? {};
    return requirementsOf(fields, { toBuild: own?.isBuilt === false }).filter(
      (n) => n.name !== 'R',
    );
  };
  const isLacking = (need: RPackage) => {
    const own = fetched.get(need.name);
    if (!own) return !libraries.has(need);
    const isFixed = need.exactVersion !== undefined || own.identity !== undefined;
    return !isFixed && compareVersions(own.version, need.minimumVersion ?? '0') < 0;
  };

  for (let wave = wanted; wave.length > 0;) {
    const needs = strictest(wave, stated);
    const lacking = needs.filter(isLacking);
    for (let i = 0; i < lacking.length; i += AT_ONCE) {
      const batch = lacking.slice(i, i + AT_ONCE);
      context.report({ detail: `Downloading ${batch.map(({ name }) => name).join(', ')}` });
      // All settle first, so that nothing still writes when the work folder is removed.
      const results = await Promise.allSettled(
        batch.map((one) => fetchPackage(one, fetching, context)),
      );
      for (const result of results) {
        if (result.status === 'rejected') throw result.reason;
        const { name, fields, identity } = result.value;
        if (fetched.get(name)?.version !== result.value.version) visited.delete(name);
        fetched.set(name, result.value);
        // Only a package from outside a repository says where its own dependencies are.
        const remotes = identity ? (fields.Remotes?.split(',') ?? []) : [];
        for (const remote of remotes.flatMap((item) => parseRReference(item) ?? [])) {
          const known = stated.get(remote.name);
          if (!known?.source && !known?.exactVersion) stated.set(remote.name, remote);
        }
      }
    }
    wave = needs
      .filter(({ name }) => !visited.has(name) && visited.add(name))
      .flatMap(({ name }) => needsOf(name));
  }

  const order: FetchedPackage[] = [];
  const place = (name: string) => {
    if (!visited.delete(name)) return;
    for (const need of needsOf(name)) place(need.name);
    if (fetched.has(name)) order.push(fetched.get(name)!);
  };
  for (const name of [...wanted.map((one) => one.name), ...fetched.keys()]) place(name);
  return order;
}

/** Each package once, with the highest minimum that anyone asks of it. */
function strictest(needs: RPackage[], stated: Map<string, RPackage>): RPackage[] {
  const merged = new Map<string, RPackage>();
  for (const need of needs) {
    const known = merged.get(need.name) ?? stated.get(need.name) ?? need;
    const isHigher = compareVersions(need.minimumVersion ?? '0', known.minimumVersion ?? '0') > 0;
    merged.set(need.name, isHigher ? { ...known, minimumVersion: need.minimumVersion } : known);
  }
  return [...merged.values()];
}
