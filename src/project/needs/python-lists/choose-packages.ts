import path from 'node:path';
import { quote, type Problem } from '../../../config/problem.js';
import { satisfies } from '../../../system/versions.js';
import { normalName, type Requirement } from '../python-requirement.js';
import type { FoundList } from './find-lists.js';
import { groupBy } from './lock-graph.js';

export interface Choosing {
  /** Names in messages start from here. */
  root: string;
  /** Whether the lists in `root` are meant for several apps, so that each app gets all of them. */
  isSuite: boolean;
  isImported(name: string): boolean;
  problems: Problem[];
}

/**
 * The first list counts, and versions are never merged. A later list adds a package only where
 * the app would otherwise go without one that it needs.
 */
export function choosePackages(lists: FoundList[], choosing: Choosing): Requirement[] {
  const { root, isSuite, problems } = choosing;
  const [first, ...later] = lists.filter(({ packages }) => packages.length > 0);
  if (!first) return [];
  const shown = (file: string) => path.relative(root, file).split(path.sep).join('/');
  const shared = isSuite && lists.find((one) => isIn(root, one) && one.packages.length > 0);
  const chosen = byName(first.packages);
  for (const list of later) {
    const isSource =
      first.format.lockOf === list.format.names[0] && isIn(path.dirname(first.file), list);
    const addsAll = list.format.isStandard || isSource || list === shared;
    const added: Requirement[] = [];
    for (const [name, wishes] of byName(list.packages)) {
      const [wish, held] = [wishes[0]!, chosen.get(name)];
      const place = wish.foundIn ?? { file: list.file };
      const warn = (message: string) => problems.push({ severity: 'warning', ...place, message });
      if (held && clash(held, wishes)) {
        const { file = first.file, line } = held[0]!.foundIn ?? {};
        const winner = shown(file) + (line ? `:${line}` : '');
        const remedy = isSource ? 'Write the lock file anew.' : 'Make them agree, or remove one.';
        warn(
          `${shown(place.file)} asks for ${wishOf(wish)}, but ${winner} asks for ${wishOf(held[0]!)}, and that comes first. ${remedy}`,
        );
      } else if (!held && (addsAll || choosing.isImported(name))) {
        chosen.set(name, wishes);
        added.push(wish);
      }
    }
    if (added.length > 0 && (list !== shared || isIn(root, first))) {
      const message = `${shown(first.file)} comes first, but lacks ${someNames(added)}, which ${shown(list.file)} adds. Keep all packages in one of the two.`;
      problems.push({ severity: 'warning', file: list.file, ...added[0]!.foundIn, message });
    }
  }
  const declared = byName(lists.flatMap((list) => (list.format.lockOf ? [] : list.packages)));
  const locked = new Set(lists.flatMap((list) => (list.format.lockOf ? list.packages : [])));
  return [...chosen].flatMap(([name, wishes]) =>
    wishes.map((one) => {
      const isAsked = one.indirect === false || declared.has(name) || choosing.isImported(name);
      // A lock has an extra's packages, but Shinylive is given only the names that were asked for.
      const extras = locked.has(one) ? (declared.get(name)?.[0]?.extras ?? one.extras) : one.extras;
      return { ...one, extras, indirect: locked.has(one) && !isAsked };
    }),
  );
}

const byName = (packages: Requirement[]) => groupBy(packages, ({ name }) => normalName(name));

function someNames(packages: Requirement[]): string {
  const names = packages.slice(0, 5).map(({ name }) => quote(name));
  return names.join(', ') + (packages.length > 5 ? ` and ${packages.length - 5} more` : '');
}

const isIn = (folder: string, { file }: FoundList) => path.dirname(file) === folder;

const wishOf = ({ name, versions }: Requirement) => name + versions.join(',');

/** Under different markers, two lists may well ask for different versions. */
const clash = (ours: Requirement[], theirs: Requirement[]) =>
  ours.every((one) =>
    theirs.every(
      (other) =>
        !(one.marker && other.marker && one.marker !== other.marker) &&
        !canAllHold([...one.versions, ...other.versions]),
    ),
  );

/** If any version meets all clauses, then so does one at, or just above, one of their bounds. */
function canAllHold(clauses: string[]): boolean {
  const bounds = clauses.flatMap((clause) => /\d+(?:\.\d+)*/.exec(clause)?.[0] ?? []).slice(0, 20);
  const next = (bound: string) => bound.replace(/\d+$/, (last) => String(Number(last) + 1));
  const tried = ['0', ...bounds.flatMap((bound) => [bound, `${bound}.0.0.1`, next(bound)])];
  // `satisfies` takes ==1.2 for a whole series, and pip for 1.2.0 alone.
  const range = clauses.map((clause) => clause.replace(/^=?([=!]=\d+(?:\.\d+)*)$/, '$1.0.0.0'));
  return tried.some((version) => satisfies(version, range.join(',')));
}
