import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { writeFiles } from '../../e2e/support/files.js';
import { tempFolder, testContext } from '../../e2e/support/unit.js';
import { clearCache, listCache } from './cache-contents.js';
import { cachedFolder, claimCacheEntry } from './cache.js';

const FOREIGN = {
  'notes.txt': 'mine',
  'electron/another-program.zip': 'mine',
  'runtimes/java/bin': 'mine',
  'thesis.work/draft': 'mine',
  '.shinydesk': 'mine',
  'runtimes/...shinydesk': 'mine',
};

async function filledCache() {
  const cache = tempFolder(FOREIGN);
  const elsewhere = tempFolder({ kept: 'mine' });
  for (const name of ['electron/45', 'tools/uv']) {
    const entry = { path: path.join(cache, name), label: name };
    await cachedFolder(entry, testContext().context, async (folder) => {
      writeFiles(folder, { 'bin/program': '12345' });
      fs.symlinkSync(elsewhere, path.join(folder, 'link'), 'junction');
    });
  }
  writeFiles(cache, { 'path.json': '{}', 'runtimes/r-1.work/archive.part': '123' });
  for (const name of ['path.json', 'runtimes/r-1']) claimCacheEntry(path.join(cache, name));
  return { cache, elsewhere };
}

const filesIn = (folder: string) =>
  fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();

it('lists and removes only what shinydesk made, in a folder that holds more', async () => {
  const { cache, elsewhere } = await filledCache();
  const shared = { path: cache, isExclusive: false };
  expect(listCache(shared)).toMatchObject([
    { name: 'electron/45', isFinished: true },
    { name: 'path.json', bytes: 2, isFinished: true },
    { name: 'runtimes/r-1', bytes: 3, isFinished: false },
    { name: 'tools/uv', isFinished: true },
  ]);
  expect((await clearCache(shared)).removed).toHaveLength(4);
  expect(filesIn(cache)).toEqual(filesIn(tempFolder(FOREIGN)));
  expect(filesIn(elsewhere)).toEqual(['kept']);
});

it('empties a folder of its own, unclaimed leftovers too', async () => {
  const cache = tempFolder({ 'old.json': '', 'electron/runner.partial-1/file': '' });
  await clearCache({ path: cache, isExclusive: true });
  expect(filesIn(cache)).toEqual([]);
});

it('takes an absent folder for an empty one', async () => {
  const absent = { path: path.join(tempFolder(), 'absent'), isExclusive: true };
  expect(await clearCache(absent)).toEqual({ removed: [], busy: [] });
  expect(fs.existsSync(absent.path)).toBe(false);
});
