import fs from 'node:fs/promises';
import path from 'node:path';
import { editionOf, type AppSpec } from '../config/manifest.js';
import { text } from '../shared/messages.js';
import { hashFile, isFile, stampOf } from '../system/files.js';
import { move } from '../system/moving.js';
import { writableCopyFolder } from '../system/folders.js';
import { isRecord, openStore } from '../system/store.js';
import type { StartContext } from './backend.js';
import { lstatOf } from './confined/without-links.js';

/** For each copied file: the stamps that its source and its copy had when it was copied. */
type Ledger = Record<string, { source: string; copy: string }>;

const NOT_COPIED = new Set(['.git', '.venv', 'node_modules', '__pycache__']);
const NOT_A_FILE = 'not a file';
const CODE = /\.(r|py)$/i;

/**
 * Brings the per-user copy of an app up to date, and gives its folder. What the user or the app
 * wrote there stays. Code is the exception: an update replaces it, and keeps the old file beside.
 */
export async function updateWritableCopy(app: AppSpec, context: StartContext): Promise<string> {
  const folder = writableCopyFolder(context.folders, app.id);
  const store = openStore(`${folder}.json`, 1, isLedger);
  const before = store.read() ?? {};
  const ledger: Ledger = {};

  for await (const name of listFiles(app.dir, folder)) {
    context.signal.throwIfAborted();
    const [from, to] = [path.join(app.dir, name), path.join(folder, name)];
    // Packages give every file one fixed date, so the edition is part of the stamp.
    const source = `${editionOf(context.manifest)}:${stampOf(from)}`;
    const known = before[name];
    const current = stampOfCopy(to);
    if (known?.source === source && (current || !CODE.test(name))) {
      ledger[name] = known;
      continue;
    }
    const isTheUsers =
      current === NOT_A_FILE ||
      (current && current !== known?.copy && !(await haveSameContent(from, to)));
    if (isTheUsers && !CODE.test(name)) {
      ledger[name] = { source, copy: '' };
      continue;
    }
    context.report({ detail: text('progress.copying-app') });
    if (isTheUsers) await move(to, `${to}.${Date.now()}.previous`);
    await copyWhole(from, to);
    ledger[name] = { source, copy: stampOf(to) ?? '' };
  }

  for (const [name, { copy }] of Object.entries(before)) {
    const file = path.join(folder, name);
    if (name in ledger || !isBelowPlainFolders(folder, name)) continue;
    if (stampOfCopy(file) === copy) await fs.rm(file);
  }
  if (JSON.stringify(ledger) !== JSON.stringify(before)) store.write(ledger);
  return folder;
}

/** Also makes each folder in the copy, as an app may count on an empty one. */
async function* listFiles(root: string, copy: string, below = ''): AsyncGenerator<string> {
  const there = lstatOf(path.join(copy, below));
  // A confined app may have put a link there, to have the update write outside its copy.
  if (there && !there.isDirectory()) return;
  await fs.mkdir(path.join(copy, below), { recursive: true });
  for (const entry of await fs.readdir(path.join(root, below), { withFileTypes: true })) {
    const name = path.join(below, entry.name);
    const source = path.join(root, name);
    if (NOT_COPIED.has(entry.name) || source === path.dirname(copy)) continue;
    if (entry.isDirectory()) yield* listFiles(root, copy, name);
    else if (isFile(source)) yield name;
    else await fs.symlink(source, path.join(copy, name), 'junction').catch(() => {});
  }
}

/** A link or a pipe in the copy is never opened, as a confined app may have put it there. */
function stampOfCopy(file: string): string | undefined {
  const stats = lstatOf(file);
  return stats && (stats.isFile() ? stampOf(file) : NOT_A_FILE);
}

function isBelowPlainFolders(copy: string, name: string): boolean {
  const parent = path.dirname(name);
  if (parent === '.') return true;
  return !!lstatOf(path.join(copy, parent))?.isDirectory() && isBelowPlainFolders(copy, parent);
}

async function haveSameContent(first: string, second: string): Promise<boolean> {
  return (await hashFile(first)) === (await hashFile(second));
}

async function copyWhole(from: string, to: string): Promise<void> {
  const partial = `${to}.partial`;
  await fs.rm(partial, { force: true, recursive: true });
  await fs.copyFile(from, partial, fs.constants.COPYFILE_EXCL);
  await fs.chmod(partial, (await fs.stat(from)).mode | 0o200);
  // Windows and macOS copy the time too, by which Python and the page's cache would miss a change.
  await fs.utimes(partial, new Date(), new Date());
  await move(partial, to);
}

const isLedger = (value: unknown): value is Ledger =>
  isRecord(value) && Object.values(value).every(isRecord);
