import path from 'node:path';
import { findFile, isFile, resolveTyped } from '../../system/files.js';
import { isReallyInside } from '../../system/folders.js';
import type { AppForm, Search } from './form.js';

const USUAL_NAME = { r: 'app.R', python: 'app.py' } as const;

/** One R or Python file that gives the app. */
export const file: AppForm<{ kind: 'file'; file: string }> = {
  kind: 'file',
  find: (search) =>
    (search.stated === null ? usualFiles(search) : statedFile(search.stated, search)).map(
      (name) => ({
        language: /\.r$/i.test(name) ? 'r' : 'python',
        entry: { kind: 'file', file: name },
      }),
    ),
  rPackages: () => [],
  requiredFiles: ({ entry }) => [entry.file],
  shinyliveFiles: ({ entry, language }) => ({ [USUAL_NAME[language]]: entry.file }),
  launch: ({ entry }) => ({ kind: 'file', name: entry.file }),
};

const usualFiles = ({ dir, names }: Search) =>
  Object.values(USUAL_NAME).flatMap((name) => findFile(dir, name, names) ?? []);

function statedFile(typed: string, search: Search): string[] {
  if (!/\.(r|py)$/i.test(typed)) return [];
  const { dir } = search;
  const found = resolveTyped(dir, typed);
  if (!isFile(found))
    search.refuse("which is not found. Give a path from the config file's folder.");
  else if (!isReallyInside(dir, found))
    search.refuse("which is outside the app's folder. Move it in.");
  else return [path.relative(dir, found).split(path.sep).join('/')];
  return [];
}
