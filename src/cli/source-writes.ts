import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../system/failure.js';

/** What interpreters and editors write to by themselves, and do without where they cannot. */
const NOT_THE_APPS = new Set(
  '__pycache__ .git .venv venv node_modules renv .Rproj.user .idea .vscode .DS_Store'.split(' '),
);
const NAMED = 5;

/** Says what has changed in an app's folder since a time, if anything has. */
export function sourceWritesWarning(folder: string, since: number): string | undefined {
  const now = Date.now() + 1;
  // A file dated in the future was not written just now.
  const isNew = (file: string) => {
    const changedAt = fs.lstatSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return changedAt > since && changedAt <= now;
  };

  function changedIn(below: string): string[] {
    const dir = path.join(folder, below);
    const entries = attempt(() => fs.readdirSync(dir, { withFileTypes: true })) ?? [];
    const changed = entries.flatMap((entry) => {
      const name = path.posix.join(below, entry.name);
      if (NOT_THE_APPS.has(entry.name)) return [];
      if (entry.isDirectory()) return changedIn(name);
      return isNew(path.join(folder, name)) ? [name] : [];
    });
    // A file that was removed, or made and removed again, shows only in its folder's date.
    const isUnexplained = isNew(dir) && !entries.some(({ name }) => isNew(path.join(dir, name)));
    return isUnexplained ? [`${below || '.'}/`, ...changed] : changed;
  }

  const changed = changedIn('');
  if (changed.length === 0) return undefined;
  const more = changed.length > NAMED ? ` and ${changed.length - NAMED} more` : '';
  return (
    `The app wrote into its source folder, which will be read-only once installed: ${changed.slice(0, NAMED).join(', ')}${more}. ` +
    'Write to the folder that SHINYDESK_DATA_DIR names, or set desktop.writable_app_dir: true.'
  );
}
