import { quote, type Problem } from '../../../config/problem.js';
import { normalName, type Requirement } from '../python-requirement.js';
import { installedModules } from './author-environment.js';
import { OFTEN_BROUGHT, PACKAGES_OF_MODULE, PROVIDED_MODULES } from './known-packages.js';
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

/** The first sure import of each package that is not among `packages`. */
export function unmetImports(imports: ImportedPackage[], packages: Requirement[]) {
  const settled = new Set(packages.map(({ name }) => normalName(name)));
  return imports.filter((one) => {
    if (one.isOptional || likelyNames(one).some((likely) => settled.has(likely))) return false;
    return settled.add(normalName(one.packages[0] ?? one.top));
  });
}

/** What an app without a list needs. */
export function packagesOfImports(imports: ImportedPackage[], problems: Problem[]): Requirement[] {
  return imports.flatMap(({ top, packages: [name], file, line }) => {
    if (name) return { name, extras: [], versions: [], foundIn: { file, line } };
    const message = `It is not known which package gives the module ${quote(top)}, so none is installed for it. List the app's packages in requirements.txt.`;
    problems.push({ severity: 'warning', file, line, message });
    return [];
  });
}

/** Only a warning, since a package of the list may bring it along. */
export const unlistedWarnings = (imports: ImportedPackage[], list: string): Problem[] =>
  imports.flatMap(({ packages: [name], file, line }) => {
    if (!name || OFTEN_BROUGHT.has(normalName(name))) return [];
    const message = `The app imports ${name}, which ${list} does not list, so it may be missing at the start. Add it there.`;
    return { severity: 'warning', file, line, message };
  });
