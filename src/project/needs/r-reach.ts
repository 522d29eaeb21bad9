import path from 'node:path';
import type { Problem } from '../../config/problem.js';
import { isFile } from '../../system/files.js';
import { isInside } from '../../system/folders.js';
import type { ExclusionRules } from '../exclusions.js';
import { foldersDownTo, relativePath } from '../forms/files.js';
import { ownFolder, type AppOf } from '../forms/form.js';
import { formOf } from '../forms/index.js';
import { loadsOf, type Loaded } from './r-loads.js';
import type { RScript } from './r-script.js';
import { listRSources, readRSource } from './r-sources.js';

/** Which of a project's R files and documents an app may run. */
export interface Reach {
  reached: Map<string, RScript[]>;
  unreached: string[];
  /** Those of `unreached` that the app does not show or offer either. */
  unused: string[];
}

// No code runs these. Authors list there what a scan would miss, for renv and Posit Connect.
const LISTS_PACKAGES = /^_?(?:dependencies|deps)\.r$/i;
// Of these, an app runs only what its code names.
const FOR_THE_AUTHOR =
  /(?:^|\/)(?:(?:tests?|dev|scripts?|tools|data[-_]raw|vignettes|docs?|man|old|archive|scratch|deploy\w*)\/|(?:deploy|publish|install|readme)[^/]*$)/i;
export const isForTheAuthor = (relative: string): boolean => FOR_THE_AUTHOR.test(relative);
const FITS: Record<Loaded, RegExp> = {
  script: /\.r$/i,
  document: /\.[rq]md$/i,
  app: /^(?:app|ui|server|global|R\/[^/]+)\.r$/i,
  support: /^(?:global|R\/[^/]+)\.r$/i,
};

/** Follows what an app's code loads. Where a path is computed, it errs towards more files. */
export function reachOf(app: AppOf, rules: ExclusionRules, problems: Problem[] = []): Reach {
  const own = ownFolder(app);
  const { files, packages } = listRSources(app.dir, rules);
  const sources = new Sources(app.dir, files);
  const queue = new Set([
    ...formOf(app)
      .startFiles(app)
      .map((name) => path.join(own, name)),
    ...files.filter(
      (file) => path.dirname(file) === own && LISTS_PACKAGES.test(path.basename(file)),
    ),
  ]);
  const add = (more: string[]) => more.forEach((file) => queue.add(file));
  const done = new Set<string>();
  const once = (key: string, find: () => string[]) => {
    if (!done.has(key)) add(find());
    done.add(key);
  };
  const addFolder = (folder: string, loaded: Loaded) =>
    once(`${loaded} ${folder}`, () =>
      sources.below(folder).filter((file) => FITS[loaded].test(relativePath(folder, file))),
    );

  const reached = new Map<string, RScript[]>();
  const untraced = new Set<Loaded>();
  const namedFolders = new Set<string>();
  const namedFiles = new Set<string | undefined>();
  const isInPackage = (file: string) =>
    foldersBetween(own, file).some((folder) => packages.has(folder));
  const mayBeLoaded = (file: string) =>
    !isForTheAuthor(relativePath(own, file)) && !isInPackage(file);

  function follow(file: string, code: RScript): void {
    const bases = [path.dirname(file), own, app.dir];
    const { files: named, computed } = loadsOf(code);
    for (const name of named) once(`${bases[0]} ${name}`, () => sources.named(name, bases));
    for (const { kind, text } of code.tokens) {
      if (kind !== 'string') continue;
      for (const folder of sources.foldersIn(text, bases)) namedFolders.add(folder);
      namedFiles.add(stepsOf(text).at(-1));
    }
    for (const { loaded, parts, isListing } of computed) {
      const isCode = loaded === 'script' || loaded === 'document';
      const isSpeltOut = (part: string) =>
        isCode && !isListing && FITS[loaded].test(part) && isWholeName(part);
      if (parts.some((part) => isSpeltOut(part) && sources.named(part, bases).length > 0)) continue;
      if (parts.length === 1 && isSpeltOut(parts[0]!)) continue;
      const folders = parts.flatMap((part) => sources.foldersIn(part, bases));
      if (folders.length === 0 && isCode) untraced.add(loaded);
      // Without a folder, load_all() looks upwards, and runApp() takes the one that it is in.
      const usual =
        loaded === 'support'
          ? foldersDownTo(app, app.dir)
          : loaded === 'app' && parts.every((part) => /^[./]*$/.test(part))
            ? [own]
            : [];
      for (const folder of folders.length > 0 ? folders : usual) addFolder(folder, loaded);
    }
  }

  for (const file of queue) {
    reached.set(file, isFile(file) ? readRSource(file, problems) : []);
    for (const code of reached.get(file)!) follow(file, code);
    if (reached.size < queue.size) continue;
    // A path that could not be traced may lead to any file near the app, or into a named folder.
    for (const loaded of untraced) {
      once(loaded, () =>
        sources.below(own).filter((one) => FITS[loaded].test(one) && mayBeLoaded(one)),
      );
      for (const folder of namedFolders) addFolder(folder, loaded);
    }
  }
  const unreached = files.filter((file) => !reached.has(file));
  const isOffered = (folder: string) =>
    path.basename(folder) === 'www' ||
    (namedFolders.has(folder) && !isForTheAuthor(`${relativePath(own, folder)}/`));
  const isShown = (file: string) =>
    namedFiles.has(path.basename(file).toLowerCase()) || foldersBetween(own, file).some(isOffered);
  return { reached, unreached, unused: unreached.filter((file) => !isShown(file)) };
}

/** Neither a pattern nor the end of a name that is pasted together. */
const isWholeName = (part: string) => !/[*{}%$^]|(?:^|[/\\])[._-][^/\\]*$/.test(part);

/** The folders below `top` that hold a file. */
function foldersBetween(top: string, file: string): string[] {
  const folder = path.dirname(file);
  return folder !== top && isInside(top, folder) ? [folder, ...foldersBetween(top, folder)] : [];
}

/** Finds files and folders by the ways in which code may spell them, in any letter case. */
class Sources {
  private readonly byFolder = new Map<string, string[]>();
  private readonly filesByName = new Map<string, string[]>();
  private readonly foldersByName = new Map<string, string[]>();

  constructor(top: string, files: string[]) {
    const enter = (map: Map<string, string[]>, key: string, value: string) =>
      (map.get(key) ?? map.set(key, []).get(key)!).push(value);
    for (const file of files) {
      enter(this.filesByName, path.basename(file).toLowerCase(), file);
      for (const folder of [top, ...foldersBetween(top, file)]) enter(this.byFolder, folder, file);
    }
    for (const folder of this.byFolder.keys())
      if (folder !== top) enter(this.foldersByName, path.basename(folder).toLowerCase(), folder);
  }

  below(folder: string): string[] {
    return this.byFolder.get(folder) ?? [];
  }

  named(typed: string, bases: string[]): string[] {
    return likeliest(this.filesByName, stepsOf(typed), bases);
  }

  /** The deepest folder that a path, a pattern or the start of a path names. */
  foldersIn(typed: string, bases: string[]): string[] {
    const steps = typed.length > 300 ? [] : stepsOf(typed);
    const last = steps.findLastIndex((step) => this.foldersByName.has(step));
    const isFileName = /\.\w+$/.test(typed) && isWholeName(typed) && last < steps.length - 1;
    return last < 0 || isFileName
      ? []
      : likeliest(this.foldersByName, steps.slice(0, last + 1), bases);
  }
}

const stepsOf = (typed: string) =>
  typed
    .toLowerCase()
    .split(/[/\\]+/)
    .filter(Boolean);

/** What a path leads to from one of the bases; or else, all that ends as it does. */
function likeliest(byName: Map<string, string[]>, steps: string[], bases: string[]): string[] {
  const all = byName.get(steps.at(-1) ?? '') ?? [];
  if (all.length < 2 && steps.length < 2) return all;
  const meant = new Set(bases.map((base) => path.join(base, ...steps).toLowerCase()));
  const exact = all.filter((one) => meant.has(one.toLowerCase()));
  const ending = path.sep + path.join(...steps.slice(-2));
  const alike = all.filter((one) => one.toLowerCase().endsWith(ending));
  // One name alone may be the end of a path that file.path() puts together.
  return steps.length > 1 && exact.length > 0 ? exact : alike.length > 0 ? alike : all;
}
