import fs from 'node:fs';
import path from 'node:path';
import { findFile, isFile } from '../../system/files.js';
import { importsOf } from '../needs/python-imports/imports.js';
import { PACKAGES_OF_MODULE } from '../needs/python-imports/known-packages.js';
import { statementsOf } from '../needs/python-imports/statements.js';
import { peek, relativePath, statedFile } from './files.js';
import type { AppForm, Search, Start } from './form.js';
import { pythonOutline } from './python-outline.js';
import { pythonShinyliveFiles } from './python-shinylive.js';

interface ModuleEntry {
  kind: 'python-module';
  file: string;
  /** The app, or a function that makes it. Without it, the launch script looks for the app. */
  object?: string;
}

const WITH_OBJECT = /^([^:]+):([\p{L}_][\p{L}\d_]*)(?:\(\))?$/u;
// Keeps the search linear in a folder of very many apps.
const MAX_BESIDE = 10;
const NEVER_AN_APP = /^(?:test_.*|.*_test|conftest|setup)\.py$/i;

/** A Python app under any name, in a package, or named as for uvicorn: `package.module:app`. */
export const pythonModule: AppForm<ModuleEntry> = {
  kind: 'python-module',
  find: (search) => (search.stated === null ? usualModule(search) : statedModule(search)),
  guess(search) {
    const apps = search.names.flatMap((name) => {
      const outline = name.endsWith('.py') && !NEVER_AN_APP.test(name) && outlineIn(search, name);
      return outline && outline.holds ? [{ name, ...outline }] : [];
    });
    // An app that another one imports is a part of that one.
    const parts = new Set(
      apps.flatMap(({ name, imported }) =>
        [...imported].filter((one) => `${one}.py` !== name).map((one) => `${one}.py`),
      ),
    );
    return apps
      .filter(({ name }) => !parts.has(name))
      .map(({ name }) => ({ ...startAt(search, name), stated: name }));
  },
  rPackages: () => [],
  startFiles: ({ entry }) => [entry.file],
  requiredFiles: ({ entry }) => [entry.file],
  shinyliveFiles: pythonShinyliveFiles,
  launch: ({ entry: { file, object } }) => ({
    kind: 'file',
    name: object ? `${file}:${object}` : file,
  }),
};

function outlineIn({ dir }: Search, name: string) {
  const source = peek(path.join(dir, name));
  return /shiny|= *App\(/i.test(source) ? pythonOutline(source) : undefined;
}

/** An app.py that was written to be run from further up, or a main.py that mounts Shiny. */
function usualModule(search: Search): Start<ModuleEntry>[] {
  const { dir, names, isBelow } = search;
  const usual = findFile(dir, 'app.py', names);
  if (usual) {
    const start = isBelow && outlineIn(search, usual) && startAt(search, usual);
    return start && start.entry.folder ? [start] : [];
  }
  const mayBeR = names.some((name) => /\.r$/i.test(name));
  const isHost =
    !mayBeR && names.includes('main.py') && outlineIn(search, 'main.py')?.holds === 'host';
  return isHost ? [startAt(search, 'main.py')] : [];
}

function statedModule(search: Search): Start<ModuleEntry>[] {
  const [, module, object] = WITH_OBJECT.exec(search.stated ?? '') ?? [];
  if (!module || !object) return [];
  const place = module.replaceAll('.', '/');
  const places = [place, `src/${place}`].flatMap((one) => [`${one}/__init__.py`, `${one}.py`]);
  const stated = /\.py$/i.test(module)
    ? module
    : places.find((one) => isFile(path.join(search.dir, one)));
  if (!stated) {
    search.refuse(`but there is no ${place}.py, here or in src. Write it as package.module:app.`);
    return [];
  }
  const file = statedFile({ ...search, stated }, /\.py$/i);
  if (!file) return [];
  const source = peek(path.join(search.dir, file));
  const mayDefine = new RegExp(`(?<![\\w.])${object}(?!\\w)|import \\*`);
  const isThere =
    statementsOf(source).some(({ code }) => mayDefine.test(code)) ||
    (object === 'app' && pythonOutline(source).isUsual);
  if (isThere) return [{ language: 'python', entry: { kind: 'python-module', file, object } }];
  search.refuse(`but ${file} defines no ${object}. After the colon, give the name of its App.`);
  return [];
}

/** Python apps are run from their own folder or from the project's. Its paths and imports tell. */
function startAt({ dir, root, isBelow, names }: Search, name: string): Start<ModuleEntry> {
  const kind = 'python-module';
  const beside = names.filter((one) => one.endsWith('.py')).slice(0, MAX_BESIDE);
  const code = isBelow ? [...new Set([name, ...beside])] : [];
  const paths = code.flatMap((one) => relativePathsIn(peek(path.join(dir, one))));
  const isAt = (folder: string) => (one: string) => fs.existsSync(path.join(folder, one));
  const [outermost] = relativePath(root, dir).split('/');
  const importsFromRoot =
    isBelow &&
    importsOf(statementsOf(peek(path.join(dir, name)))).some(({ module }) =>
      module.startsWith(`${outermost}.`),
    ) &&
    !names.includes(outermost!) &&
    !PACKAGES_OF_MODULE.has(outermost!);
  const isFromRoot =
    (importsFromRoot ||
      paths.some((one) => !one.startsWith('..') && !isAt(dir)(one) && isAt(root)(one))) &&
    !paths.some((one) => !isAt(root)(one) && isAt(dir)(one));
  const entry: Start<ModuleEntry>['entry'] = isFromRoot
    ? { kind, folder: relativePath(dir, root), file: relativePath(root, path.join(dir, name)) }
    : { kind, file: name };
  return { language: 'python', entry };
}

/** The strings that may be paths from the working folder: not those joined to another path. */
function relativePathsIn(source: string): string[] {
  return statementsOf(source).flatMap(({ code, strings }) =>
    [...code.matchAll(/(?:^|[(=[:]) ?r?"(\d+)"( ?[,/)] ?\/? ?")?/g)].flatMap(
      ([, index, isJoined]) => {
        const text = strings[Number(index)] ?? '';
        const isPath = /^[\w.][^\n:*]{0,200}$/.test(text) && (isJoined || /\/|\w\.\w+$/.test(text));
        return isPath && !/__file__/.test(code) ? text : [];
      },
    ),
  );
}
