import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { text, type Value } from '../shared/messages.js';
import { codeOf } from './failure.js';
import { move, removeTree } from './moving.js';
import type { TaskContext } from './task-context.js';
import { unlessAborted } from './waiting.js';

/** A file or folder in the cache, at most two levels down, such as `<cache>/runtimes/r-4.6.1`. */
export interface CacheEntry {
  path: string;
  /** What it is, in an end user's words. */
  label: Value;
}

/** The endings of the files beside an entry. The claim file marks it as made by shinydesk. */
export const SUFFIX = { claim: '.shinydesk', lock: '.lock', work: '.work' };

// A lock is refreshed each second. If it is older than this, its process has died.
const STALE_MS = 8000;
const POLL_MS = 200;
const BUILDING = 'new-';

/**
 * A folder that `make` fills once for all processes. It appears whole or not at all. `make` gets
 * an empty folder that is moved afterwards, and a `workFolder` that outlasts a failed attempt.
 */
export async function cachedFolder(
  entry: CacheEntry & { isWhole?: (folder: string) => boolean },
  context: TaskContext,
  make: (folder: string, context: TaskContext, workFolder: string) => Promise<void>,
): Promise<string> {
  const { isWhole = fs.existsSync } = entry;
  if (isWhole(entry.path)) return entry.path;
  await withCacheLock(entry, context, async (locked) => {
    if (isWhole(entry.path)) return;
    const work = entry.path + SUFFIX.work;
    await discard(entry.path, work);
    for (const name of fs.readdirSync(work)) {
      if (name.startsWith(BUILDING)) await discard(path.join(work, name), work);
    }
    const building = fs.mkdtempSync(path.join(work, BUILDING));
    const folder = path.join(building, 'f');
    const witness = path.join(building, 'w');
    try {
      fs.mkdirSync(folder);
      fs.mkdirSync(witness);
      await make(folder, locked, work);
      // Throws if we were suspended for so long that another process swept this attempt away.
      fs.rmdirSync(witness);
      await move(folder, entry.path);
    } finally {
      await removeTree(building);
    }
    await removeTree(work);
  });
  return entry.path;
}

/** Claims the entry and runs `work` while no other process, nor `cache clear`, may touch it. */
export async function withCacheLock<T>(
  entry: CacheEntry,
  context: TaskContext,
  work: (context: TaskContext) => Promise<T>,
): Promise<T> {
  const detail = text('progress.waiting-for-cache', { what: entry.label });
  for (let isWaiting = false; ; isWaiting = true) {
    context.signal.throwIfAborted();
    const lock = await tryCacheLock(entry.path);
    if (!lock) {
      if (!isWaiting) context.report({ detail });
      await unlessAborted(delay(POLL_MS), context.signal);
      continue;
    }
    try {
      claimCacheEntry(entry.path);
      return await work({ ...context, signal: AbortSignal.any([context.signal, lock.lost]) });
    } catch (error) {
      if (!lock.lost.aborted) throw error;
    } finally {
      await lock.release();
    }
  }
}

/** Marks a file or folder in the cache as one that `cache clear` may remove. */
export function claimCacheEntry(entryPath: string): void {
  fs.mkdirSync(path.dirname(entryPath), { recursive: true });
  fs.closeSync(fs.openSync(entryPath + SUFFIX.claim, 'a'));
}

/** Undefined while another holds the lock. */
export async function tryCacheLock(
  entryPath: string,
): Promise<{ lost: AbortSignal; release(): Promise<void> } | undefined> {
  const { default: lockfile } = await import('proper-lockfile');
  const lost = new AbortController();
  fs.mkdirSync(path.dirname(entryPath), { recursive: true });
  try {
    const release = await lockfile.lock(entryPath, {
      realpath: false,
      stale: STALE_MS,
      update: 1000,
      onCompromised: (error) => lost.abort(error),
    });
    return { lost: lost.signal, release: () => release().catch(() => {}) };
  } catch (error) {
    if (codeOf(error) === 'ELOCKED') return undefined;
    throw error;
  }
}

/** Moves `target` into `work` before removing it, so that no half of it stays under its name. */
export async function discard(target: string, work: string): Promise<void> {
  fs.mkdirSync(work, { recursive: true });
  if (!fs.lstatSync(target, { throwIfNoEntry: false })) return;
  const trash = path.join(work, BUILDING + randomBytes(4).toString('hex'));
  await move(target, trash);
  await removeTree(trash);
}
