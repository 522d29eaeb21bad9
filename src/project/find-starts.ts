import path from 'node:path';
import { quote } from '../config/problem.js';
import { findName, namesIn } from '../system/files.js';
import type { Search, Start } from './forms/form.js';
import { formOf, FORMS } from './forms/index.js';

/** Each way in which a folder can start, best first. */
export function findStarts(dir: string, given: Partial<Search> = {}): Start[] {
  const search = { dir, root: dir, names: namesIn(dir), stated: null, refuse() {}, ...given };
  return FORMS.flatMap((form) => form.find(search));
}

export const isSource = (start: Start): boolean => !formOf(start).builtFor;

export const holdsSource = (dir: string): boolean => findStarts(dir).some(isSource);

/** Why no app was found in a folder, and what to do. */
export function explainNoApp(dir: string): string {
  const names = namesIn(dir);
  if (findName(names, 'ui.R')) return 'It has ui.R but no server.R. Add that file.';
  if (findName(names, 'server.R')) return 'It has server.R but no ui.R. Add that file.';
  const need = 'It needs app.R, ui.R with server.R, or app.py.';
  if (names.includes('DESCRIPTION'))
    return `${need} For an R package, set app.entry to package::function.`;
  const below = names.slice(0, 200).find((name) => holdsSource(path.join(dir, name)));
  if (below) return `${need} There is an app in its folder ${quote(below)}: use that path.`;
  return `${need} To start another file, set app.entry.`;
}
