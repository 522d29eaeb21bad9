import path from 'node:path';
import type { PythonDependencies } from '../../config/dependencies.js';
import type { ConfigFile } from '../../config/read-config.js';
import { findName, isFile, namesIn } from '../../system/files.js';
import { unique } from '../../system/lists.js';
import { foldersDownTo } from '../forms/files.js';
import { formOf } from '../forms/index.js';
import type { ResolvedApp } from '../resolve-apps.js';
import { readPyproject } from './pyproject.js';
import { formatRequirement, normalName, type Requirement } from './python-requirement.js';
import { readRequirementsFile } from './requirements-file.js';

const READERS = { 'pyproject.toml': readPyproject, 'requirements.txt': readRequirementsFile };
const CALLS_PANDOC = new Set(['pypandoc', 'pandoc']);

/** `listed` is what the config names; it beats the app's own files. */
export function pythonDependencies(
  app: ResolvedApp,
  listed: Requirement[],
  { root, config, report }: ConfigFile,
): PythonDependencies {
  const detects = config.dependencies.auto_detect && !formOf(app).builtFor;
  const files = (detects ? foldersDownTo(app, root) : []).flatMap((dir) =>
    Object.entries(READERS).flatMap(([wanted, read]) => {
      const file = path.join(dir, findName(namesIn(dir), wanted) ?? wanted);
      return isFile(file) ? [read(file, report.problems)] : [];
    }),
  );
  const requirements = merge(
    files.flatMap(({ packages }) => packages),
    listed,
  );
  const names = requirements.map(({ name }) => normalName(name));
  if (!names.includes('shiny')) requirements.unshift({ name: 'shiny', extras: [], versions: [] });
  const runtimeConstraint = unique(files.flatMap((file) => file.runtimeConstraint ?? [])).join(',');
  return {
    language: 'python',
    packages: requirements.map((one) => ({
      name: one.name,
      requirement: formatRequirement(one),
      ...(one.path && { path: one.path }),
    })),
    repositories: unique([
      ...config.dependencies.python.index_urls,
      ...files.flatMap((file) => file.repositories ?? []),
    ]),
    extraIndexes: unique(files.flatMap((file) => file.extraIndexes ?? [])),
    ...(runtimeConstraint && { runtimeConstraint }),
    pandoc: config.dependencies.pandoc ?? names.some((name) => CALLS_PANDOC.has(name)),
  };
}

/** One entry for each package and marker. The files' versions all hold, unless the config gives one. */
function merge(detected: Requirement[], listed: Requirement[]): Requirement[] {
  const merged = new Map<string, Requirement>();
  const add = (next: Requirement, mayReplace: boolean) => {
    const key = `${normalName(next.name)};${next.marker ?? ''}`;
    const earlier = merged.get(key) ?? next;
    const extras = unique([...earlier.extras, ...next.extras]);
    const replaces = next.url !== undefined || (mayReplace && next.versions.length > 0);
    const versions = unique([...earlier.versions, ...next.versions]);
    merged.set(key, replaces ? { ...next, extras } : { ...earlier, extras, versions });
  };
  for (const one of detected) add(one, false);
  for (const one of listed) add(one, true);
  return [...merged.values()];
}
