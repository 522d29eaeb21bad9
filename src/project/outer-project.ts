import os from 'node:os';
import path from 'node:path';
import type { Problem } from '../config/problem.js';
import { CONFIG_NAMES } from '../config/read-config.js';
import type { Language } from '../shared/states.js';
import { namesIn } from '../system/files.js';
import { isInside } from '../system/folders.js';
import { relativePath } from './forms/files.js';
import { ownFolder, type AppOf } from './forms/form.js';
import { formOf } from './forms/index.js';
import { asArgument } from './locate-app.js';
import { pathsAbove } from './paths-above.js';

const LISTS: Record<Language, RegExp> = {
  r: /^(?:renv\.lock|DESCRIPTION)$/,
  python:
    /^(?:requirements\.txt|pyproject\.toml|(?:uv|poetry)\.lock|pylock\.toml|Pipfile|environment\.ya?ml)$/i,
};
const isConfig = (name: string) => CONFIG_NAMES.some((config) => config === name);
const LEVELS = 3;

/** Warns where the folder given is only a part of a project, whose other parts then do not count. */
export function outerProjectProblems(root: string, app: AppOf): Problem[] {
  const remedy = (outer: string) =>
    `Give the project's folder instead: ${asArgument(outer)} --entry ${asArgument(relativePath(outer, ownFolder(app)))}`;
  const problems = pathsAbove(app)
    .filter(({ target }) => !isInside(root, target))
    .map(({ file, line, target }): Problem => {
      const message = `${relativePath(ownFolder(app), target)} lies above the folder given, so it would not be shipped. ${remedy(path.dirname(target))}`;
      return { severity: 'warning', file, line, message };
    });
  const own = [...namesIn(root), ...namesIn(ownFolder(app))];
  if (own.some(isConfig)) return problems;
  const isList = (name: string) => LISTS[app.language].test(name);
  // The package that the app lies in is installed, and brings its own list.
  const isInPackage =
    app.language === 'r' &&
    formOf(app)
      .rPackages(app)
      .some(({ source }) => source);
  const hasList = isInPackage || own.some(isList);
  for (const outer of foldersAbove(root)) {
    const missed = namesIn(outer).filter((name) => isConfig(name) || (!hasList && isList(name)));
    if (missed.length === 0) continue;
    const verbs =
      missed.length === 1
        ? 'lies above this folder, so it does'
        : 'lie above this folder, so they do';
    const message = `${missed.join(' and ')} ${verbs} not count. ${remedy(outer)}`;
    return [...problems, { severity: 'warning', file: root, message }];
  }
  return problems;
}

/** A project ends with its repository, and is never the home or the temporary folder. */
function foldersAbove(root: string): string[] {
  const folders: string[] = [];
  for (let dir = root; folders.length < LEVELS && !namesIn(dir).includes('.git');) {
    dir = path.dirname(dir);
    if (isInside(dir, os.homedir()) || isInside(dir, os.tmpdir())) break;
    folders.push(dir);
  }
  return folders;
}
