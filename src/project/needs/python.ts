import path from 'node:path';
import type { PythonDependencies } from '../../config/dependencies.js';
import type { ConfigFile } from '../../config/read-config.js';
import { unique } from '../../system/lists.js';
import { foldersDownTo, relativePath } from '../forms/files.js';
import { ownFolder } from '../forms/form.js';
import { formOf } from '../forms/index.js';
import { moduleFolders } from '../forms/python-shinylive.js';
import type { ResolvedApp } from '../resolve-apps.js';
import { withoutCarried } from './carried.js';
import {
  likelyNames,
  namePackages,
  packagesOfImports,
  unlistedWarnings,
  unmetImports,
} from './python-imports/imported-packages.js';
import { reachableImports } from './python-imports/reach.js';
import { choosePackages } from './python-lists/choose-packages.js';
import { findLists, type FoundList } from './python-lists/find-lists.js';
import { portable } from './python-lists/portable.js';
import { oldShinyFor } from './python-old-shiny.js';
import { formatRequirement, normalName, type Requirement } from './python-requirement.js';

const CALLS_PANDOC = new Set(['pypandoc', 'pandoc']);

/** `listed` is what the config names; it beats the app's own files. */
export function pythonDependencies(
  app: ResolvedApp,
  listed: Requirement[],
  source: ConfigFile,
): PythonDependencies {
  const { config } = source;
  const detects = config.dependencies.auto_detect && !formOf(app).builtFor;
  const { packages, lists } = detects ? detect(app, listed, source) : { packages: [], lists: [] };
  const requirements = withoutCarried(merge(packages, listed));
  if (!requirements.some(({ name }) => normalName(name) === 'shiny'))
    requirements.unshift({ name: 'shiny', extras: [], versions: [] });
  const callsPandoc = requirements.some(
    (one) => !one.indirect && CALLS_PANDOC.has(normalName(one.name)),
  );
  const runtimeConstraint = constraintOf(lists);
  return {
    language: 'python',
    packages: requirements.map((one) => ({
      name: one.name,
      requirement: formatRequirement(one),
      ...(one.path && { path: one.path }),
      ...(one.indirect && { indirect: true }),
      ...(one.foundIn && { foundIn: one.foundIn }),
    })),
    repositories: unique([
      ...config.dependencies.python.index_urls,
      ...lists.flatMap((list) => list.repositories ?? []),
    ]),
    extraIndexes: unique(lists.flatMap((list) => list.extraIndexes ?? [])),
    ...(runtimeConstraint && { runtimeConstraint }),
    pandoc: config.dependencies.pandoc ?? callsPandoc,
  };
}

/** The app's packages, and the lists whose indexes and version of Python count. */
function detect(app: ResolvedApp, listed: Requirement[], { root, config, report }: ConfigFile) {
  const { problems } = report;
  const entries = formOf(app)
    .startFiles(app)
    .map((name) => path.join(ownFolder(app), name));
  const folders = foldersDownTo(app, root).toReversed();
  const reach = reachableImports(entries, moduleFolders(app, root));
  const imports = namePackages(reach.outside, folders);
  const importedNames = new Set(imports.flatMap(likelyNames));
  const isImported = (name: string) => importedNames.has(name);

  const isSuite = config.apps.length > 0;
  const all = findLists(folders, problems);
  const first = all.find(({ packages }) => packages.length > 0);
  const chosen = portable(choosePackages(all, { root, isSuite, isImported, problems }), problems);
  const lacking = unmetImports(imports, [...chosen, ...listed]);
  // A library often keeps what its app needs in an extra.
  const wanted = new Set(lacking.flatMap(likelyNames));
  const optional = all.flatMap((list) => list.optional ?? []);
  const ofExtras = optional.filter(({ name }) => wanted.delete(normalName(name)));
  const unmet = unmetImports(lacking, ofExtras);
  const ofImports = first ? [] : packagesOfImports(unmet, problems);
  if (first) problems.push(...unlistedWarnings(unmet, relativePath(root, first.file)));
  if (ofImports.length > 0) {
    const names = ofImports.map(({ name }) => name).join(', ');
    const message = `No list of packages, such as requirements.txt, was found. By its imports the app needs ${names}, in any version. To fix the versions, add a requirements.txt.`;
    problems.push({ severity: 'warning', file: entries[0]!, message });
  }
  const oldShiny = oldShinyFor(reach.files, [...chosen, ...listed], problems);
  const packages = [...chosen, ...ofExtras, ...ofImports, ...oldShiny];
  const counts = (list: FoundList) =>
    !first || list === first || list.format.isStandard || list.pointsTo === first.file;
  const lists = all.filter(counts).sort(outermostFirst);
  return { packages: first?.format.isStandard ? inOrderOf(lists, packages) : packages, lists };
}

function inOrderOf(lists: FoundList[], packages: Requirement[]): Requirement[] {
  const nameOf = ({ name }: Requirement) => normalName(name);
  const names = unique([...lists.flatMap((list) => list.packages), ...packages].map(nameOf));
  const places = new Map(names.map((name, index) => [name, index]));
  return packages.toSorted((a, b) => places.get(nameOf(a))! - places.get(nameOf(b))!);
}

/** The first index is the main one, and a project's goes before that of an app within it. */
const outermostFirst = (a: FoundList, b: FoundList) =>
  path.dirname(a.file).length - path.dirname(b.file).length || a.file.localeCompare(b.file);

/** Every range holds. One version is a mere preference, which gives way to a range. */
function constraintOf(lists: FoundList[]): string | undefined {
  const all = unique(lists.flatMap((list) => list.runtimeConstraint || []));
  return all.filter((one) => !/^\d/.test(one)).join(',') || all[0];
}

/** One entry for each package and marker. A list's versions all hold, unless the config gives one. */
function merge(detected: Requirement[], listed: Requirement[]): Requirement[] {
  const merged = new Map<string, Requirement>();
  const add = (next: Requirement, mayReplace: boolean) => {
    const key = `${normalName(next.name)};${next.marker ?? ''}`;
    const earlier = merged.get(key) ?? next;
    const extras = unique([...earlier.extras, ...next.extras]);
    const replaces = next.url !== undefined || (mayReplace && next.versions.length > 0);
    const versions = unique([...earlier.versions, ...next.versions]);
    const indirect = earlier.indirect && next.indirect;
    merged.set(key, replaces ? { ...next, extras } : { ...earlier, extras, versions, indirect });
  };
  // A lock may pin a package under markers, and those pins must give way to the config's too.
  const stated = new Set(
    listed.flatMap((one) =>
      !one.marker && (one.url || one.versions.length > 0) ? normalName(one.name) : [],
    ),
  );
  for (const one of detected)
    if (!(one.marker && stated.has(normalName(one.name)))) add(one, false);
  for (const one of listed) add(one, true);
  return [...merged.values()];
}
