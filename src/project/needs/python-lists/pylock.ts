import { parseVersions } from '../python-requirement.js';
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
import { withoutChoices } from './lock-marker.js';

const DEVELOPMENT_GROUP = /^(?:dev(?:elop(?:ment)?)?|test(?:s|ing)?|docs?|lint(?:ing)?|typing)$/;

/** The standard lock file of PEP 751. */
export const pylock: ListFormat = {
  names: ['pylock.toml'],
  lockOf: 'pyproject.toml',
  read(file, problems) {
    const remedy = 'Write it anew with the tool that made it, such as "pip lock".';
    const lock = openList(file, problems, { syntax: 'TOML', remedy, limitMb: LOCK_LIMIT_MB });
    if (!lock) return undefined;
    const { content } = lock;
    if (!/^1(?:\.|$)/.test(textOf(content['lock-version'])))
      return lock.refuse('Its lock-version must be "1.0", which is the one that is read.');
    const groups = textsOf(content['default-groups']).filter((one) => !DEVELOPMENT_GROUP.test(one));
    const all = tables(content.packages);
    const lines = linesMatching(lock.text, /^\s*\[\[\s*packages\s*\]\]/);
    return {
      packages: all.flatMap((one, index) => {
        const marker = withoutChoices(textOf(one.marker), { groups });
        if (marker === false) return [];
        return lock.require(requirementLine({ ...partsOf(one), marker }), lines[index]);
      }),
      extraIndexes: lockedIndexes(all.flatMap(({ index }) => textsOf(index))),
      runtimeConstraint: parseVersions(textOf(content['requires-python']))?.join(','),
    };
  },
};

function partsOf(one: Table): Parts {
  const [vcs, archive, directory] = [table(one.vcs), table(one.archive), table(one.directory)];
  return {
    name: textOf(one.name),
    versions: one.version === undefined ? '' : `==${textOf(one.version)}`,
    git: textOf(vcs.url),
    ref: textOf(vcs['commit-id']),
    url: textOf(archive.url),
    path: textOf(directory.path ?? archive.path ?? vcs.path),
    subdirectory: textOf(vcs.subdirectory ?? archive.subdirectory),
  };
}
