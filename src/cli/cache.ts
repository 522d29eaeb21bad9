import type { Command } from 'commander';
import { clearCache, listCache, type CacheItem } from '../system/cache-contents.js';
import { formatSize } from '../system/download/failures.js';
import { cacheFolder } from '../system/folders.js';

export function registerCache(program: Command): void {
  const cache = program.command('cache').description('Manage the downloads that all apps share.');
  cache.command('list').description('Show what is in the cache.').action(list);
  cache
    .command('clear')
    .description('Empty the cache. Apps download again what they need.')
    .action(clear);
}

// A folder that the user named may hold other things too.
const theCache = () => ({ path: cacheFolder(), isExclusive: !process.env.SHINYDESK_CACHE });

function list(): void {
  const cache = theCache();
  const items = listCache(cache);
  if (items.length === 0) return console.log(`Nothing is cached in ${cache.path}.`);
  for (const { name, bytes, isFinished } of items) {
    console.log(`${formatSize(bytes).padStart(8)}  ${name}${isFinished ? '' : ' (unfinished)'}`);
  }
  console.log(`${totalOf(items).padStart(8)}  in all, in ${cache.path}`);
}

async function clear(): Promise<void> {
  const cache = theCache();
  const { removed, busy } = await clearCache(cache);
  if (removed.length > 0) console.log(`Removed ${totalOf(removed)} from ${cache.path}.`);
  else if (busy.length === 0) console.log(`Nothing is cached in ${cache.path}.`);
  for (const { name } of busy) console.log(`Left ${name}: an app is setting it up right now.`);
}

const totalOf = (items: CacheItem[]) =>
  formatSize(items.reduce((sum, { bytes }) => sum + bytes, 0));
