import { quote, type Problem } from '../../../config/problem.js';
import { normalName, type Requirement } from '../python-requirement.js';
import { installedModules } from './author-environment.js';
import { PACKAGES_OF_MODULE, PROVIDED_MODULES } from './known-packages.js';
import type { OutsideImport } from './reach.js';

export interface ImportedPackage extends OutsideImport {
  /** The module's first part. */
  top: string;
  /** The packages that are known to give it, the best first. */
  packages: string[];
}

/** Names each import's package by the author's environment in `folders`, else by the kept table. */
export function namePackages(imports: OutsideImport[], folders: string[]): ImportedPackage[] {
  const wanted = imports
    .map((one) => ({ ...one, top: one.modules[0]!.split('.')[0]! }))
    .filter(({ top }) => !PROVIDED_MODULES.has(top));
  const installed = wanted.length > 0 ? installedModules(folders) : new Map<string, string[]>();
  return wanted.map((one) => {
    const longestFirst = [3, 2, 1].flatMap((count) =>
      one.modules.map((module) => module.split('.', count).join('.')),
    );
    const packagesIn = (table: Map<string, string[]>) =>
      longestFirst.map((module) => table.get(module)).find(Boolean) ?? [];
    return { ...one, packages: [...packagesIn(installed), ...packagesIn(PACKAGES_OF_MODULE)] };
  });
}

/** Enough to recognise a package that a list names, though not to install one. */
export const likelyNames = ({ top, packages }: ImportedPackage): string[] =>
  [...packages, top].map(normalName);

/** What an app without a list needs, beside the `listed` packages of the config. */
export function packagesOfImports(
  imports: ImportedPackage[],
  listed: Requirement[],
  problems: Problem[],
): Requirement[] {
  const settled = new Set(listed.map(({ name }) => normalName(name)));
  return imports.flatMap((one) => {
    const { top, packages, file, line } = one;
    const [name] = packages;
    if (one.isOptional || likelyNames(one).some((likely) => settled.has(likely))) return [];
    settled.add(normalName(name ?? top));
    if (name) return { name, extras: [], versions: [], foundIn: { file, line } };
    const message = `It is not known which package gives the module ${quote(top)}, so none is installed for it. List the app's packages in requirements.txt.`;
    problems.push({ severity: 'warning', file, line, message });
    return [];
  });
}
