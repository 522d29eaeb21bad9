import fs from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { isInside } from '../../src/system/folders.js';
import { expectLiveApp, pyApp, rApp } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { companyNetwork, MIRROR_HOST } from './company-network.js';
import { meddlingEnv, PYTHON_FOLDERS, R_FOLDERS } from './meddling.js';
import { servePortable } from './portable.js';
import { serveRRepository } from './r-repository.js';

// The archives are made from this machine's own R and Python.
linuxOnly();
test.setTimeout(600_000);

const configOf = (dependencies: object) =>
  JSON.stringify({ build: { runtime_strategy: 'auto-download' }, dependencies });

async function expectOwnFoldersOnly(page: Page, desk: Desk): Promise<void> {
  const folders = (await page.innerText('#folders')).split('|');
  expect(folders.length).toBeGreaterThanOrEqual(4);
  const isOwn = (folder: string) => isInside(desk.cache, folder) || isInside(desk.userData, folder);
  expect(folders.filter((folder) => !isOwn(folder))).toEqual([]);
}

test('R arrives through a proxy despite damage, a cut and a kill, then starts offline', async ({
  desk,
}, info) => {
  const runtime = await servePortable('r');
  const repository = await serveRRepository([{ name: 'tiny' }], { shiny: true });
  const network = await companyNetwork(desk, runtime);
  const download = { ...runtime.download, url: network.mirrored(runtime.download.url) };
  const dir = desk.writeApp(
    rApp({
      ui: `p(id = "tiny", tiny::hello()), p(id = "folders", paste(${R_FOLDERS}, collapse = "|"))`,
      config: configOf({ r: { download, repos: [repository.url] } }),
    }),
  );
  const env = { ...network.env, ...meddlingEnv(desk) };

  await test.step('a damaged copy is explained, and Retry resumes after a cut', async () => {
    runtime.faults.push({ corrupt: true }, { corrupt: true });
    const shell = await desk.launch(dir, { env });
    const view = await shell.view('error');
    await expect(view.locator('main')).toContainText(
      `The copy of R ${runtime.version} is not the one`,
    );
    await view.screenshot({ path: info.outputPath('damaged.png') });

    runtime.faults.push({ redirect: download.url }, { cutAfter: 8e6 }, { holdAfter: 8e6 });
    await view.getByRole('button', { name: 'Retry' }).click();
    await expect.poll(() => runtime.requests).toHaveLength(5);
    expect(runtime.requests[4]!.headers.range).toMatch(/^bytes=\d+-$/);
    await expect(view.getByRole('progressbar')).toHaveAttribute('aria-valuenow', /^[2-9]\d$/);
    await expect(view.locator('main')).toContainText(`Downloading R ${runtime.version}`);
    await view.screenshot({ path: info.outputPath('downloading.png') });
    process.kill(shell.pid, 'SIGKILL');
    await shell.exited;
  });

  await test.step('the next launch resumes, asks and installs', async () => {
    const shell = await desk.launch(dir, { env });
    const view = await shell.view('confirm-packages', 180_000);
    expect(runtime.requests.slice(5)).toMatchObject([{ headers: { range: expect.any(String) } }]);
    await expect(view.locator('li')).toContainText(['shiny', 'tiny']);
    await view.getByRole('button', { name: 'Install' }).click();
    const page = await shell.appPage(400_000);
    await expectLiveApp(page);
    await expect(page.locator('#tiny')).toHaveText('tiny 1.0');
    await expectOwnFoldersOnly(page, desk);
    await shell.quit();
    // The repository and the app are on loopback, which is never proxied.
    expect([...new Set(network.asked)]).toEqual([`${MIRROR_HOST}:443`]);
  });

  await test.step('with the servers off, it starts with no question', async () => {
    network.close();
    await Promise.all([runtime.close(), repository.close()]);
    await expectLiveApp(await (await desk.launch(dir, { env })).appPage());
  });
});

test('Python arrives, starts offline, and shows in the cache until that is cleared', async ({
  desk,
}) => {
  const runtime = await servePortable('python');
  const dir = desk.writeApp({
    ...pyApp({
      setup: 'import cowsay, shiny, subprocess, sys',
      ui: `ui.p("|".join(${PYTHON_FOLDERS}), id="folders")`,
      config: configOf({ python: { download: runtime.download } }),
    }),
    'requirements.txt': 'cowsay\n',
  });
  const env = meddlingEnv(desk);
  const network = await companyNetwork(desk, runtime);

  const first = await desk.launch(dir, { env });
  const view = await first.view('confirm-packages', 180_000);
  await expect(view.locator('li')).toHaveCount(2);
  await view.getByRole('button', { name: 'Install' }).click();
  const page = await first.appPage(400_000);
  await expectLiveApp(page);
  await expectOwnFoldersOnly(page, desk);
  await first.quit();

  // The real index cannot be turned off, so a proxy that refuses it stands in the way.
  await runtime.close();
  const second = await desk.launch(dir, { env: { ...env, ...network.env } });
  await expectLiveApp(await second.appPage());
  await second.quit();
  network.close();
  expect(network.asked).toEqual([]);

  fs.writeFileSync(path.join(desk.cache, 'notes.txt'), 'mine');
  expect((await desk.cli(['cache', 'list'])).stdout).toMatch(/\d+ MB {2}runtimes\/python-/);
  expect((await desk.cli(['cache', 'clear'])).stdout).toMatch(/Removed \d+ MB/);
  expect(fs.readdirSync(desk.cache)).toEqual(['notes.txt']);
});
