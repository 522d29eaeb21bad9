import fs from 'node:fs';
import path from 'node:path';
import type { KeyReport } from '../config/key-report.js';
import type { Entry } from '../config/manifest.js';
import { quote } from '../config/problem.js';
import type { Language } from '../shared/states.js';
import { findName, isFile, namesIn, resolveTyped } from '../system/files.js';
import { isInside } from '../system/folders.js';

export interface Start {
  language: Language;
  entry: Entry;
}

/** Each way in which the folder's own file names say that it can start: at most one a language. */
export function detectStarts(dir: string): Start[] {
  const names = namesIn(dir);
  const find = (wanted: string) => {
    const name = findName(names, wanted);
    return name && isFile(path.join(dir, name)) ? name : undefined;
  };
  const [appR, server, appPy] = ['app.R', 'server.R', 'app.py'].map(find);
  const ui = find('ui.R');
  const starts: Start[] = [];
  // Shiny too takes server.R before app.R.
  if (ui && server) starts.push({ language: 'r', entry: { kind: 'ui-server', ui, server } });
  else if (appR) starts.push({ language: 'r', entry: { kind: 'file', file: appR } });
  else if (server && isFile(path.join(dir, 'www', 'index.html'))) {
    starts.push({ language: 'r', entry: { kind: 'ui-server', ui: 'www/index.html', server } });
  }
  if (appPy) starts.push({ language: 'python', entry: { kind: 'file', file: appPy } });
  return starts;
}

/** The start that `app.entry` names. */
export function statedStart(dir: string, typed: string, report: KeyReport): Start | undefined {
  const refuse = (why: string) => report.error('app.entry', `names ${quote(typed)}, ${why}`);
  const [, name, call] = /^([A-Za-z][A-Za-z\d.]*):::?([A-Za-z.][\w.]*)(?:\(\))?$/.exec(typed) ?? [];
  if (name && call)
    return { language: 'r', entry: { kind: 'package', package: name, function: call } };
  const extension = path.extname(typed).toLowerCase();
  if (extension !== '.r' && extension !== '.py') {
    return refuse('but it must be a .R file, a .py file, or package::function.');
  }
  const file = resolveTyped(dir, typed);
  if (!isFile(file))
    return refuse("which is not found. Give a path from the config file's folder.");
  if (!isReallyInside(dir, file)) return refuse("which is outside the app's folder. Move it in.");
  const relative = path.relative(dir, file).split(path.sep).join('/');
  return { language: extension === '.r' ? 'r' : 'python', entry: { kind: 'file', file: relative } };
}

/** Inside the folder both by name and once links are followed. */
export const isReallyInside = (folder: string, target: string): boolean =>
  isInside(folder, target) && isInside(fs.realpathSync(folder), fs.realpathSync(target));

/** Why no app was found in a folder, and what to do. */
export function explainNoApp(dir: string): string {
  const names = namesIn(dir);
  if (findName(names, 'ui.R')) return 'It has ui.R but no server.R. Add that file.';
  if (findName(names, 'server.R')) return 'It has server.R but no ui.R. Add that file.';
  const need = 'It needs app.R, ui.R with server.R, or app.py.';
  if (names.includes('DESCRIPTION'))
    return `${need} For an R package, set app.entry to package::function.`;
  const below = names.slice(0, 200).find((name) => detectStarts(path.join(dir, name)).length > 0);
  if (below) return `${need} There is an app in its folder ${quote(below)}: use that path.`;
  return `${need} To start another file, set app.entry.`;
}
