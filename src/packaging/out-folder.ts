import fs from 'node:fs';
import path from 'node:path';
import { EXPORT_MARKER, EXPORT_WORK_PREFIX } from '../project/exclusions.js';
import { attempt, codeOf, messageOf } from '../system/failure.js';
import { namesIn } from '../system/files.js';
import { isInside } from '../system/folders.js';
import { whenFree } from '../system/moving.js';
import { openStore } from '../system/store.js';

const MARKER_VERSION = 1;
/** Holds the earlier export for the instant in which the new one moves in. */
const PREVIOUS = '.shinydesk-previous';
const IGNORED_NAMES = new Set(['.DS_Store', 'Thumbs.db', 'desktop.ini', '.gitkeep', 'lost+found']);

/** Why `out` must not take an export of `root`, if there is a reason. */
export function outRefusal(out: string, root: string): string | undefined {
  if (!fs.existsSync(out)) return undefined;
  const other = 'Give a new or empty folder.';
  if (!fs.statSync(out).isDirectory()) return `${out} is a file. ${other}`;
  if (isInside(fs.realpathSync(out), fs.realpathSync(root))) {
    return `${out} holds the app itself. ${other}`;
  }
  const isForeign = (name: string) =>
    !IGNORED_NAMES.has(name) && !name.startsWith(EXPORT_WORK_PREFIX);
  if (marker(out).read() || !fs.readdirSync(out).some(isForeign)) return undefined;
  return `${out} holds files that no export made, so it is left as it is. ${other}`;
}

/** Each macOS app must be signed, and electron-builder refuses to sign in a path with these signs. */
export function macOutRefusal(out: string): string | undefined {
  const [character] = /["'`$;&|<>]/.exec(out) ?? [];
  return (
    character && `A macOS app cannot be built in ${out}. Give a path without ${character} in it.`
  );
}

/** A new folder on the file system of `out`, from which finished files move there in no time. */
export function makeWorkFolder(out: string): string {
  const make = (parent: string) => {
    fs.mkdirSync(parent, { recursive: true });
    removeAbandonedWork(parent);
    // R writes its folder into each package that it builds, so the name varies only if it must.
    const usual = path.join(parent, `${EXPORT_WORK_PREFIX}work`);
    const isFree = attempt(() => (fs.mkdirSync(usual, { mode: 0o700 }), true));
    if (isFree) return usual;
    return fs.mkdtempSync(path.join(parent, `${EXPORT_WORK_PREFIX}${process.pid}-`));
  };
  try {
    return make(canWorkBeside(out) ? path.dirname(out) : out);
  } catch (error) {
    const fault = `${out} cannot be written (${codeOf(error) ?? messageOf(error)}).`;
    throw new Error(`${fault} Give a folder that you may write to.`, { cause: error });
  }
}

/** Puts what `finished` holds in place of the earlier export. Other files in `out` stay. */
export function replaceExport(out: string, finished: string, work: string): void {
  fs.mkdirSync(out, { recursive: true });
  restoreEarlierExport(out);
  const earlier = marker(out).read() ?? [];
  const fresh = fs.readdirSync(finished);
  const taken = fresh.find((name) => isForeignIn(out, name));
  const remedy = 'Move it, and export again.';
  if (taken) throw new Error(`${path.join(out, taken)} was not made by an export. ${remedy}`);
  const previous = path.join(out, PREVIOUS);
  mark(out, [...new Set([...earlier, ...fresh])]);
  fs.mkdirSync(previous);
  try {
    const present = namesIn(out).filter((name) => earlier.includes(name));
    for (const name of present) move(name, out, previous);
    for (const name of fresh) move(name, finished, out);
    move(PREVIOUS, out, work);
  } catch (error) {
    restoreEarlierExport(out);
    const fault = `${out} could not be replaced: ${messageOf(error)}.`;
    const advice = 'Close any program that runs from there, and export again.';
    throw new Error(`${fault} ${advice}`, { cause: error });
  }
  mark(out, fresh);
}

/** Undoes a replacement that was cut short. */
export function restoreEarlierExport(out: string): void {
  const previous = path.join(out, PREVIOUS);
  if (!fs.existsSync(previous)) return;
  for (const name of fs.readdirSync(previous)) {
    fs.rmSync(path.join(out, name), { recursive: true, force: true });
    move(name, previous, out);
  }
  fs.rmdirSync(previous);
}

/** Whether `out` has a file of this name that no export made. */
export const isForeignIn = (out: string, name: string): boolean =>
  namesIn(out).includes(name) && !marker(out).read()?.includes(name);

const marker = (out: string) =>
  openStore(
    path.join(out, EXPORT_MARKER),
    MARKER_VERSION,
    (value): value is string[] => Array.isArray(value) && value.every((v) => typeof v === 'string'),
  );

function mark(out: string, names: string[]): void {
  if (marker(out).write(names)) return;
  throw new Error(`${out} cannot be written. Free some space, or check its permissions.`);
}

const move = (name: string, from: string, to: string) =>
  whenFree(() => fs.renameSync(path.join(from, name), path.join(to, name)), 60_000);

/** Whether files can move between `out` and its parent, which may be read-only or on another disk. */
function canWorkBeside(out: string): boolean {
  if (!fs.existsSync(out)) return true;
  const probe = `${EXPORT_WORK_PREFIX}${process.pid}-probe`;
  try {
    // Only a real move tells: two mounts of one disk have the same device number.
    fs.mkdirSync(path.join(out, probe), { recursive: true });
    fs.renameSync(path.join(out, probe), path.join(path.dirname(out), probe));
    fs.rmdirSync(path.join(path.dirname(out), probe));
    return true;
  } catch {
    if (fs.existsSync(path.join(out, probe))) fs.rmdirSync(path.join(out, probe));
    return false;
  }
}

// A power cut leaves work folders behind. Age tells which: a process id is no use across containers.
const ABANDONED_MS = 24 * 60 * 60 * 1000;

function removeAbandonedWork(parent: string): void {
  for (const name of namesIn(parent).filter((each) => each.startsWith(EXPORT_WORK_PREFIX))) {
    const folder = path.join(parent, name);
    const stats = fs.statSync(folder, { throwIfNoEntry: false });
    const isOurs = stats?.uid === (process.getuid?.() ?? stats?.uid);
    if (stats && isOurs && Date.now() - stats.mtimeMs > ABANDONED_MS) {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  }
}
