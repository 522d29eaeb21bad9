import fs from 'node:fs';
import path from 'node:path';
import { discard, SUFFIX, tryCacheLock } from './cache.js';
import { attempt } from './failure.js';
import { removeTree } from './moving.js';

export interface CacheItem {
  /** Its path within the cache, with forward slashes. */
  name: string;
  /** With what an unfinished download has left. */
  bytes: number;
  isFinished: boolean;
}

export interface CacheFolder {
  path: string;
  /** Only shinydesk writes there. Otherwise nothing but claimed entries is listed or removed. */
  isExclusive: boolean;
}

const SIDECAR = /\.(shinydesk|lock|work)$/;

export function listCache(cache: CacheFolder): CacheItem[] {
  return entryNames(cache).map((name) => {
    const entry = path.join(cache.path, name);
    const bytes = diskUsage(entry) + diskUsage(entry + SUFFIX.work);
    return { name, bytes, isFinished: fs.existsSync(entry) };
  });
}

/** Removes each entry under its lock. One that another process is working on is left as `busy`. */
export async function clearCache(
  cache: CacheFolder,
): Promise<{ removed: CacheItem[]; busy: CacheItem[] }> {
  const removed: CacheItem[] = [];
  const busy: CacheItem[] = [];
  for (const item of listCache(cache)) {
    const entry = path.join(cache.path, item.name);
    ((await removeEntry(entry)) ? removed : busy).push(item);
    if (item.name.includes('/')) await fs.promises.rmdir(path.dirname(entry)).catch(() => {});
  }
  return { removed, busy };
}

/** False when another process holds the entry's lock. */
export async function removeEntry(entry: string): Promise<boolean> {
  const lock = await tryCacheLock(entry);
  if (!lock) return false;
  try {
    await discard(entry, entry + SUFFIX.work);
    await removeTree(entry + SUFFIX.work);
    await removeTree(entry + SUFFIX.claim);
    return true;
  } finally {
    await lock.release();
  }
}

function entryNames({ path: root, isExclusive }: CacheFolder): string[] {
  const namesIn = (folder: string) => {
    const children = childrenOf(folder);
    const claimed = children.filter(({ name }) => name.endsWith(SUFFIX.claim));
    // A claim is a file. A folder whose name ends the same way belongs to someone else.
    const ours = isExclusive ? children : claimed.filter((claim) => claim.isFile());
    return [...new Set(ours.map(({ name }) => name.replace(SIDECAR, '')))].filter(
      (name) => !['', '.', '..'].includes(name),
    );
  };
  const sections = childrenOf(root)
    .filter((child) => child.isDirectory() && !SIDECAR.test(child.name))
    .map(({ name }) => name)
    .filter((name) => !fs.existsSync(path.join(root, name + SUFFIX.claim)));
  return [
    ...namesIn(root).filter((name) => !sections.includes(name)),
    ...sections.flatMap((section) =>
      namesIn(path.join(root, section)).map((name) => `${section}/${name}`),
    ),
  ].sort();
}

const childrenOf = (folder: string): fs.Dirent[] =>
  attempt(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];

function diskUsage(target: string): number {
  const stats = fs.lstatSync(target, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  return childrenOf(target).reduce((sum, { name }) => sum + diskUsage(path.join(target, name)), 0);
}
