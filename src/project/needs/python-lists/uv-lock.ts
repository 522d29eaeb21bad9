import { quote } from '../../../config/problem.js';
import { attempt } from '../../../system/failure.js';
import { normalName, parseVersions } from '../python-requirement.js';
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

/** uv's lock is a graph of all groups and extras. What the project itself leads to counts. */
export const uvLock: ListFormat = {
  names: ['uv.lock'],
  lockOf: 'pyproject.toml',
  read(file, problems) {
    const remedy = 'Write it anew with "uv lock".';
    const lock = openList(file, problems, { syntax: 'TOML', remedy, limitMb: LOCK_LIMIT_MB });
    if (!lock) return undefined;
    if (lock.content.version !== 1)
      return lock.refuse('This is no uv lock file of version 1, which is the one that is read.');
    const all = tables(lock.content.package);
    const lines = linesMatching(lock.text, /^\s*\[\[\s*package\s*\]\]/);
    const lineOf = new Map(all.map((one, index) => [one, lines[index]]));
    const byName = groupBy(all, nameOf);
    const edgesOf = (from: Table, extra = ''): Edge<Table>[] =>
      tables(extra ? table(from['optional-dependencies'])[extra] : from.dependencies).flatMap(
        (need) => {
          const to = byName.get(nameOf(need))?.find((one) => isMeant(one, need));
          if (!to)
            lock.refuse(`${quote(nameOf(need))} is needed but not locked.`, lineOf.get(from));
          const marker = withoutChoices(textOf(need.marker));
          return to && marker !== false ? { to, marker, extras: textsOf(need.extra) } : [];
        },
      );

    const members = textsOf(table(lock.content.manifest).members).map(normalName);
    const top = all.filter((one) => folderOf(one) === '.');
    // The top of a workspace may be no project, or one that only holds the members together.
    const projects = top.some((one) => one.dependencies)
      ? top
      : all.filter((one) => top.includes(one) || members.includes(nameOf(one)));
    if (projects.length === 0) return lock.refuse('The lock file does not hold its own project.');
    const roots = projects.flatMap((project) => edgesOf(project));
    const direct = new Set(roots.map(({ to }) => to));
    const needed = neededPackages(roots, edgesOf);
    const packages = [...needed]
      .filter(([one]) => !projects.includes(one) && !table(one.source).virtual)
      .flatMap(([one, marker]) =>
        lock
          .require(requirementLine({ ...partsOf(one), marker }), lineOf.get(one))
          .map((found) => ({ ...found, indirect: !direct.has(one) })),
      );
    const registries = [...needed.keys()].flatMap((one) => textsOf(table(one.source).registry));
    return {
      packages,
      extraIndexes: lockedIndexes(registries),
      runtimeConstraint: parseVersions(textOf(lock.content['requires-python']))?.join(','),
    };
  },
};

const nameOf = ({ name }: Table) => normalName(textOf(name));

function folderOf({ source }: Table): string {
  const { editable, virtual, directory, path } = table(source);
  return textOf(editable ?? virtual ?? directory ?? path);
}

/** A need names a version and a source only where the lock holds several. */
const isMeant = (one: Table, { version, source }: Table) =>
  (!version || version === one.version) &&
  (!source || JSON.stringify(source) === JSON.stringify(one.source));

function partsOf(one: Table): Parts {
  const source = table(one.source);
  const git = textOf(source.git);
  const address = attempt(() => new URL(git));
  return {
    name: textOf(one.name),
    versions: `==${textOf(one.version)}`,
    git: git.split(/[?#]/)[0],
    ref: address?.hash.slice(1),
    url: textOf(source.url),
    path: folderOf(one),
    subdirectory: address?.searchParams.get('subdirectory') ?? textOf(source.subdirectory),
  };
}
