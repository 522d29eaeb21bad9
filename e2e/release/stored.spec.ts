import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly } from '../support/fixtures.js';
import { expectNoFileLost } from './migrations.js';
import { bridgeCalls, cacheList, shippedManifest } from './printed.js';
import * as projects from './projects.js';
import { useDevice } from './release-desk.js';
import { test } from './release-test.js';
import type { Snapshot } from './snapshot.js';
import { expectStillThere } from './still-there.js';

linuxOnly();

// Chromium lets no cookie live beyond 400 days, so the fixtures' would one day expire.
const RENEW_COOKIES = `import sqlite3, sys, time
now = int((time.time() + 11644473600) * 1e6)
with sqlite3.connect(sys.argv[1]) as cookies:
    cookies.execute("update cookies set creation_utc = ?, expires_utc = ?", (now, now + 10**11))`;

function renewCookies(laid: Snapshot, folder: string): void {
  for (const name of Object.keys(laid).filter((each) => each.endsWith('/Cookies'))) {
    execFileSync('python3', ['-c', RENEW_COOKIES, path.join(folder, name)]);
  }
}

async function expectUsersWork(page: Page, port: number): Promise<void> {
  const found = await page.evaluate(() => ({
    port: Number(location.port),
    draft: localStorage.getItem('draft'),
    cookie: document.cookie,
    data: document.querySelector('#data')?.textContent,
  }));
  const work = { draft: 'Größe: 10 µm', cookie: 'visitor=returning', data: 'saved.txt: kept' };
  expect(found).toEqual({ port, ...work });
}

test("an update of an exported suite finds all of the release's data", async ({
  desk,
  display,
  today,
  released,
}) => {
  const out = path.join(desk.folder, 'out');
  const data = today.dataFolder(projects.SUITE_SLUG);
  const laid = released.lay('suite-data', data);
  renewCookies(laid, data);
  let appData = '';

  const program = await test.step("the export replaces the release's", async () => {
    released.lay('export', out);
    const [earlier] = fs.readdirSync(out).filter((name) => !name.startsWith('.'));
    writeFiles(out, { 'own.txt': 'mine', [`${earlier}/stale.txt`]: '' });
    const dir = desk.writeApp(projects.suite('1.1.0', today.server), 'field work');
    const exported = await today.json('export', dir, out, '--target', 'dir');
    released.expectIn('printed/export', exported);
    expect(fs.readFileSync(path.join(out, 'own.txt'), 'utf8')).toBe('mine');
    expect(fs.existsSync(path.join(out, earlier, 'stale.txt'))).toBe(false);
    return exported.json.artifacts[0].path;
  });

  await test.step('its manifest names the same program, with the same settings', () => {
    const [then, now] = [released.read('stored/manifest'), shippedManifest(program)];
    then.version = then.config.app.version = '1.1.0';
    // A manifest ships with the shell that reads it, so the rest of it is free to change.
    const { name, slug, version, appId, config } = then;
    const apps = then.apps.map(({ id }: { id: string }) => ({ id }));
    expectStillThere({ name, slug, version, appId, config, apps }, now, 'manifest');
  });

  await test.step('the R app has its package, work, copy, window, zoom and answers', () =>
    today.open(program, 'Notes', async (page) => {
      await expectUsersWork(page, 23_840);
      // Only the ledger tells that the user changed neither untouched.txt nor retired.txt.
      await expect(page.locator('#beside')).toHaveText(
        'edited.txt: mine; own.txt: mine; untouched.txt: second',
      );
      await expect.poll(() => page.evaluate(() => devicePixelRatio)).toBe(1.25);
      const geometry = async () => {
        const [id] = await display.windows('Notes|Field Work');
        return id && display.run('xdotool', 'getwindowgeometry', id);
      };
      await expect.poll(geometry).toContain('Geometry: 910x620');
      await expect.poll(() => page.evaluate(() => screenX)).toBe(70);
      expect(await useDevice(page, 'video')).toBe('live');
      expect(await useDevice(page, 'audio')).toBe('NotAllowedError');
      released.expectIn('printed/bridge', await bridgeCalls(page));
      appData = await page.innerText('#data-dir');
    }));

  await test.step('the Python app has its chosen interpreter and its environment', () =>
    today.open(program, 'sums', async (page) => expect(new URL(page.url()).port).toBe('23841')));

  await test.step('the unchanged site keeps what it cached', () =>
    today.open(program, 'site', async (page) => {
      const cached = await page.evaluate(async () => (await caches.match('/kept'))?.text());
      expect(cached).toBe('cached');
    }));

  delete laid['apps/Notes/retired.txt'];
  expectNoFileLost(laid, appData);
});

test("`run` finds the release's data of an app with no config", async ({
  desk,
  today,
  released,
}) => {
  const data = today.dataFolder(projects.LONE_SLUG);
  const laid = released.lay('lone-data', data);
  renewCookies(laid, data);
  await today.run(desk.writeApp(projects.loneApp, 'lone app'), async (page) => {
    await expectUsersWork(page, 23_850);
    expectNoFileLost(laid, await page.innerText('#data-dir'));
  });
});

test("of two folders of one name, only the owner gets the release's data", async ({
  desk,
  today,
  released,
}) => {
  const data = today.dataFolder('app');
  const laid = released.lay('lone-data', data);
  // As the release would have left it, had that app been in a folder named "app".
  fs.renameSync(path.join(data, 'data', projects.LONE_SLUG), path.join(data, 'data', 'app'));
  const named = { ...projects.loneApp, 'shinydesk.yml': 'app: {name: lone app}' };
  const [owner, other] = [desk.writeApp(named, 'a/app'), desk.writeApp(projects.loneApp, 'b/app')];
  expect((await today.json('check', other)).json.problems).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('Set app.slug') },
  ]);

  await today.run(other, async (otherPage) => {
    await expect(otherPage.locator('#data')).toHaveText('');
    await today.run(owner, async (page) => {
      await expect(page.locator('#data')).toHaveText(
        `saved.txt: ${laid['data/lone-app/saved.txt'].text}`,
      );
      await expect(page.locator('#data-dir')).toHaveText(path.join(data, 'data', 'app'));
      const { code, stderr } = await today.cli(['run', owner]);
      expect([code, stderr]).toEqual([0, expect.stringContaining('lone app is already open')]);
    });
  });
});

test("the release's cache is listed, used and cleared", async ({ desk, today, released }) => {
  const laid = released.lay('cache', today.cache);
  released.expectIn('printed/cache-list', await cacheList(today));

  // With the pin led to the cached runtime, the app starts only if both are read.
  const [pin, { text = '' }] = Object.entries(laid).find(([name]) => /^pins.*json$/.test(name))!;
  const sum = released.read('stored/runtime-sum');
  writeFiles(today.cache, { [pin]: text.replace(/[\da-f]{64}/, sum) });
  const dir = desk.writeApp(projects.downloadingApp(projects.PINNED_PYTHON), 'downloading');
  released.expectIn('printed/verify', await today.json('verify', dir));

  // In a folder that the user names, only what the release marked as its own is removed.
  writeFiles(today.cache, { 'own.txt': 'mine' });
  await today.cli(['cache', 'clear'], { SHINYDESK_CACHE: today.cache });
  expect(fs.readdirSync(today.cache)).toEqual(['own.txt']);
});
