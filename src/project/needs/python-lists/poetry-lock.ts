import { satisfies } from '../../../system/versions.js';
import { isRecord } from '../../../system/store.js';
import { poetryMarker, poetryVersions } from '../poetry.js';
import { normalName, type Requirement } from '../python-requirement.js';
import {
  linesMatching,
  LOCK_LIMIT_MB,
  lockedIndexes,
  openList,
  requirementLine,
  table,
  tables,
  textOf,
  textsOf,
  type ListFormat,
  type Parts,
  type Table,
} from './list.js';
import { groupBy, neededPackages, type Edge } from './lock-graph.js';
import { withoutChoices } from './lock-marker.js';

export const poetryLock: ListFormat = {
  names: ['poetry.lock'],
  lockOf: 'pyproject.toml',
  read(file, problems, declared) {
    const remedy = 'Write it anew with "poetry lock".';
    const lock = openList(file, problems, { syntax: 'TOML', remedy, limitMb: LOCK_LIMIT_MB });
    if (!lock) return undefined;
    if (!lock.content.package && !lock.content.metadata)
      return lock.refuse('This is no Poetry lock file: it has no [[package]].');
    const all = tables(lock.content.package);
    const lines = linesMatching(lock.text, /^\s*\[\[\s*package\s*\]\]/);
    const needed = all.some((one) => one.groups) ? mainGroup(all) : reachedFrom(declared, all);
    return {
      packages: all.flatMap((one, index) => {
        const marker = needed.get(one);
        if (marker === undefined) return [];
        return lock.require(requirementLine({ ...partsOf(one), marker }), lines[index]);
      }),
      extraIndexes: lockedIndexes(
        [...needed.keys()].flatMap(({ source }) => {
          const { type, url } = table(source);
          return type === undefined || type === 'legacy' ? textOf(url) : [];
        }),
      ),
    };
  },
};

/** Since Poetry 2, each package has its groups and its whole marker. */
const mainGroup = (all: Table[]) =>
  new Map(
    all.flatMap((one) => {
      const marker = withoutChoices(textOf(table(one.markers).main ?? one.markers));
      const counts = textsOf(one.groups).includes('main') && one.optional !== true;
      return counts && marker !== false ? [[one, marker] as const] : [];
    }),
  );

/** An older lock has markers only between packages, and may not say which are for development. */
function reachedFrom(declared: Requirement[], all: Table[]): Map<Table, string> {
  const byName = groupBy(all, nameOf);
  function edge(name: string, versions: string, rest: Omit<Edge<Table>, 'to'>): Edge<Table>[] {
    const locked = byName.get(normalName(name)) ?? [];
    const fitting = locked.filter((one) => satisfies(textOf(one.version), versions));
    const [to, other] = locked.length === 1 ? locked : fitting;
    // Between two versions that both fit, the installer chooses.
    return to && !other ? [{ to, ...rest }] : [];
  }
  function edgesOf(from: Table, extra: string): Edge<Table>[] {
    const ofExtra = textsOf(table(from.extras)[extra]).map((line) =>
      normalName(line.split(/[^\w.-]/)[0]!),
    );
    return Object.entries(table(from.dependencies)).flatMap(([name, wishes]) =>
      [wishes].flat().flatMap((wish: unknown) => {
        const details = isRecord(wish) ? wish : { version: wish };
        if (extra ? !ofExtra.includes(normalName(name)) : details.optional) return [];
        const marker = withoutChoices(poetryMarker(details), { extra });
        if (marker === false) return [];
        const versions = poetryVersions(textOf(details.version));
        return edge(name, versions, { marker, extras: textsOf(details.extras) });
      }),
    );
  }
  if (declared.length > 0) {
    const roots = declared.flatMap((one) => edge(one.name, one.versions.join(','), one));
    return neededPackages(roots, edgesOf);
  }
  const main = all.filter((one) => one.category !== 'dev' && one.optional !== true);
  const children = new Set(main.flatMap((one) => edgesOf(one, '').map(({ to }) => to)));
  const roots = main.filter((one) => !children.has(one)).map((to) => ({ to, extras: [] }));
  return neededPackages(roots, edgesOf);
}

const nameOf = ({ name }: Table) => normalName(textOf(name));

function partsOf(one: Table): Parts {
  const source = table(one.source);
  const placeFor = (...types: string[]) =>
    types.includes(textOf(source.type)) ? textOf(source.url) : '';
  return {
    name: textOf(one.name),
    versions: `==${textOf(one.version)}`,
    git: placeFor('git'),
    ref: textOf(source.resolved_reference ?? source.reference),
    url: placeFor('url'),
    path: placeFor('directory', 'file'),
    subdirectory: textOf(source.subdirectory),
  };
}
