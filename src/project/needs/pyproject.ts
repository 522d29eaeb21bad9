import path from 'node:path';
import { quote, type Problem } from '../../config/problem.js';
import { lineFinder } from './findings.js';
import { poetryRequirements, poetryVersions } from './poetry.js';
import { readRequirement } from './python-line.js';
import {
  keyLines,
  openList,
  table,
  textOf,
  textsOf,
  type PythonList,
} from './python-lists/list.js';
import {
  normalName,
  parseRequirement,
  parseVersions,
  type Requirement,
} from './python-requirement.js';
import { isAddress } from './r-reference.js';

/** The dependencies of pyproject.toml, in the standard table or Poetry's, with uv's sources. */
export function readPyproject(file: string, problems: Problem[]): PythonList | undefined {
  const remedy = 'Check the quotes, commas and brackets there.';
  const opened = openList(file, problems, { syntax: 'TOML', remedy });
  if (!opened) return undefined;
  const { text, content: document } = opened;
  const lineOf = lineFinder(text);
  // Apart from lineOf, which must not tire before it gets to a fault.
  const placeLine = lineFinder(text);
  const refuse = (near: string, message: string) =>
    void problems.push({ severity: 'error', file, ...lineOf(near), message });
  const read = (typed: string, near = typed) =>
    readRequirement(
      typed,
      path.dirname(file),
      (severity, message) => void problems.push({ severity, file, ...lineOf(near), message }),
    );
  const project = table(document.project);
  const uv = table(table(document.tool).uv);
  const poetry = table(table(document.tool).poetry);
  const { python: poetryPython, ...poetryPackages } = table(poetry.dependencies);
  const sources = new Map(
    Object.entries(table(uv.sources)).map(([name, value]) => [normalName(name), table(value)]),
  );

  const packages = [project.dependencies ?? []]
    .flat()
    .flatMap((typed: unknown): Requirement | [] => {
      if (typeof typed !== 'string') {
        refuse('dependencies', 'project.dependencies must be a list of requirements in quotes.');
        return [];
      }
      const parsed = read(typed);
      if (!parsed) return [];
      const line = placeLine(`"${typed}"`).line ?? placeLine(typed).line;
      const found = { ...parsed, foundIn: { file, line } };
      const place = placeOf(sources.get(normalName(found.name)) ?? {});
      if (!place) return found;
      const moved = read(place.isAddress ? `${found.name} @ ${place.text}` : place.text, typed);
      return moved ? { ...found, url: moved.url, path: moved.path } : [];
    });
  const poetryLines = keyLines(text, '[tool.poetry.dependencies]');
  for (const [name, wish] of Object.entries(poetryPackages)) {
    const lines = poetryRequirements(name, wish, placeOf);
    packages.push(
      ...lines.flatMap((typed) =>
        opened.require(typed, poetryLines.get(name) ?? lineOf(name).line),
      ),
    );
  }

  const optional = [project['optional-dependencies'], document['dependency-groups']]
    .flatMap((groups) => Object.values(table(groups)).flatMap(textsOf))
    .flatMap((typed) => parseRequirement(typed) ?? [])
    // One from elsewhere must not be looked for on PyPI.
    .filter(({ name, url }) => !url && !sources.has(normalName(name)))
    .map((one) => ({ ...one, foundIn: { file, ...placeLine(`"${one.name}`) } }));

  const python =
    project['requires-python'] ??
    (typeof poetryPython === 'string' ? poetryVersions(poetryPython) : '');
  const versions = typeof python === 'string' ? parseVersions(python) : undefined;
  if (!versions)
    refuse(
      'python',
      `The Python version must be a range such as ">=3.10", not ${quote(JSON.stringify(python).replaceAll('"', ''))}.`,
    );
  return {
    packages,
    optional,
    ...indexesOf(uv, poetry),
    runtimeConstraint: versions?.join(',') || undefined,
  };
}

/** Where a package comes from when not from an index. uv and Poetry spell it alike. */
function placeOf(source: Record<string, unknown>) {
  const [git, url, folder, subdirectory] = ['git', 'url', 'path', 'subdirectory'].map((key) =>
    textOf(source[key]),
  );
  const ref = textOf(source.rev ?? source.tag ?? source.branch);
  const fragment = subdirectory && `#subdirectory=${subdirectory}`;
  if (git)
    return {
      isAddress: true,
      text: `git+${git.replace(/^git\+/, '')}${ref && `@${ref}`}${fragment}`,
    };
  if (url) return { isAddress: true, text: url + fragment };
  return folder
    ? { isAddress: false, text: path.isAbsolute(folder) ? folder : `./${folder}` }
    : undefined;
}

function indexesOf(uv: Record<string, unknown>, poetry: Record<string, unknown>) {
  const indexes = [uv.index, poetry.source].flat().map(table);
  const isMain = (index: Record<string, unknown>) =>
    index.default === true || index.priority === 'primary';
  const addresses = (values: unknown[]) => values.flat().map(textOf).filter(isAddress);
  return {
    repositories: addresses([uv['index-url'], ...indexes.filter(isMain).map(({ url }) => url)]),
    extraIndexes: addresses([
      uv['extra-index-url'],
      ...indexes.filter((index) => !isMain(index)).map(({ url }) => url),
    ]),
  };
}
