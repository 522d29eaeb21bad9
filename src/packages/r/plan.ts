import type { RPackage } from '../../config/dependencies.js';
import { requirementsOf } from '../../project/needs/description.js';
import { highestWins, mergeRPackages } from '../../project/needs/r-merge.js';
import { parseRReference } from '../../project/needs/r-reference.js';
import { text } from '../../shared/messages.js';
import type { TaskContext } from '../../system/task-context.js';
import { compareVersions } from '../../system/versions.js';
import { fetchPackage, type FetchedPackage, type Fetching } from './fetch.js';
import type { RLibraries } from './library.js';

const AT_ONCE = 6;

/**
 * Fetches the missing packages among `wanted` and their dependencies, in the order of installation.
 * `listed` has the versions and sources that the app asks for, which apply to dependencies too.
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
    const toBuild = own?.isBuilt === false;
    return requirementsOf(fields, { toBuild }).filter((need) => need.name !== 'R');
  };
  const isLacking = (need: RPackage) => {
    const own = fetched.get(need.name);
    if (!own) return !libraries.has(need);
    const isFixed = need.exactVersion !== undefined || own.identity !== undefined;
    return !isFixed && compareVersions(own.version, need.minimumVersion ?? '0') < 0;
  };

  for (let wave = wanted; wave.length > 0;) {
    const mentions = wave.flatMap((need) => [stated.get(need.name) ?? need, need]);
    const needs = mergeRPackages(mentions, highestWins);
    const lacking = needs.filter(isLacking);
    for (let i = 0; i < lacking.length; i += AT_ONCE) {
      const batch = lacking.slice(i, i + AT_ONCE);
      const what = batch.map(({ name }) => name).join(', ');
      context.report({ detail: text('progress.downloading', { what }) });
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
        const remotes = identity ? (fields.remotes?.split(',') ?? []) : [];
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
  const addInOrder = (name: string) => {
    if (!visited.delete(name)) return;
    for (const need of needsOf(name)) addInOrder(need.name);
    if (fetched.has(name)) order.push(fetched.get(name)!);
  };
  for (const name of [...wanted.map((one) => one.name), ...fetched.keys()]) addInOrder(name);
  return order;
}
