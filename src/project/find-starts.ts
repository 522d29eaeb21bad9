import { findName, namesIn } from '../system/files.js';
import type { Guess, Search, Start } from './forms/form.js';
import { formOf, FORMS } from './forms/index.js';

/** Each way in which a folder can start, best first. */
export function findStarts(dir: string, given: Partial<Search> = {}): Start[] {
  const search = searchOf(dir, given);
  return FORMS.flatMap((form) => form.find(search));
}

/** The apps that a folder holds under names of their author's choosing. */
export function guessStarts(dir: string, given: Partial<Search> = {}): Guess[] {
  const search = searchOf(dir, given);
  return FORMS.flatMap((form) => form.guess?.(search) ?? []);
}

const searchOf = (dir: string, given: Partial<Search>): Search => ({
  dir,
  root: dir,
  names: given.names ?? namesIn(dir),
  stated: null,
  isBelow: false,
  refuse() {},
  ...given,
});

export const isSource = (start: Start): boolean => !formOf(start).builtFor;

export const holdsSource = (dir: string): boolean => findStarts(dir).some(isSource);

/** Why no app was found in a folder, and what to do. */
export function explainNoApp(dir: string): string {
  const names = namesIn(dir);
  if (findName(names, 'ui.R')) return 'It has ui.R but no server.R. Add that file.';
  if (findName(names, 'server.R')) return 'It has server.R but no ui.R. Add that file.';
  const need =
    'It needs app.R, ui.R with server.R, app.py, another file that makes an app, or a Shiny document.';
  if (names.includes('DESCRIPTION'))
    return `${need} For an R package, set app.entry to package::function.`;
  return `${need} To name that file, set app.entry.`;
}
