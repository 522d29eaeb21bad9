import fs from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { recordOutsideLinks } from '../desktop/window-tools.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { descendantsOf } from '../support/processes.js';
import { RESULT, writeSite, writeSiteApp } from './site.js';

const appFrame = (page: Page) => page.frameLocator('iframe.app-frame');

async function expectIsolated(page: Page): Promise<void> {
  const flags = page.frames().map((frame) => frame.evaluate(() => crossOriginIsolated));
  expect(await Promise.all(flags)).toEqual([true, true]);
}

test('a site runs on Pyodide offline, and an update replaces what was cached', async ({ desk }) => {
  const site = writeSite(path.join(desk.folder, 'site'));
  const offline = {
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    env: { SHINYDESK_PYTHON: path.join(desk.folder, 'absent') },
  };
  const first = await desk.launch(site, offline);
  const page = await first.appPage();
  // No waiting: the lifecycle view must not have left before the app was there.
  expect(await page.frames()[1]?.evaluate(() => document.body.innerText)).toContain(RESULT.python);
  await expectIsolated(page);
  const { origin } = new URL(page.url());
  expect((await fetch(`${origin}/app.json`)).status).toBe(403);
  await page.evaluate(() => localStorage.setItem('kept', 'yes'));

  const opened = await recordOutsideLinks(first);
  const links = [
    'http://127.0.0.1:1/outside',
    'http://localhost:1/other-site',
    'mailto:help@example.org',
  ];
  for (const href of links) {
    await page
      .frames()[1]
      .evaluate((link) => Object.assign(document.createElement('a'), link).click(), { href });
    await expect.poll(opened).toContain(href);
  }
  expect(await page.frames()[1].evaluate(() => document.body.innerText)).toContain(RESULT.python);
  expect(await first.quit()).toBe(0);
  await expect(fetch(origin)).rejects.toThrow();

  const second = await desk.launch(site, offline);
  const again = await second.appPage();
  await again.reload();
  await expect(appFrame(again).locator('#result')).toHaveText(RESULT.python);
  if (process.platform === 'linux') {
    // A stored service worker must not start the page's process without the page's sandbox flag.
    const renderers = descendantsOf(second.pid).filter(({ command }) =>
      command.includes('=renderer'),
    );
    expect(renderers).not.toEqual([]);
    for (const { command } of renderers)
      expect(command).toMatch(/--enable-sandbox|^(?!.*--no-sandbox)/);
  }
  await second.quit();

  writeSiteApp(site, 'python', '"the new app"');
  fs.appendFileSync(path.join(site, 'shinylive/shiny-client.js'), 'document.title = "new client";');
  const updated = await (await desk.launch(site, offline)).appPage();
  await expect(appFrame(updated).locator('#result')).toHaveText('the new app');
  expect(await updated.frames()[1].title()).toBe('new client');
  expect(await updated.evaluate(() => localStorage.getItem('kept'))).toBe('yes');
});

test.describe(() => {
  linuxOnly();

  test('a site runs on webR, and its download buttons work', async ({ desk, display }) => {
    // The licence lies in compressed data, which webR fetches when it is first read.
    const code = `stopifnot(length(readLines(file.path(R.home("doc"), "COPYING"))) > 9)
      message("hello from R"); paste("R says", sum(1:100))`;
    const shell = await desk.launch(writeSite(path.join(desk.folder, 'site'), 'r', code));
    const page = await shell.appPage();
    await expect(appFrame(page).locator('#result')).toHaveText(RESULT.r);
    await expectIsolated(page);

    await shell.useNativeDownloads(page);
    await appFrame(page).locator('#save').click();
    const saved = path.join(desk.folder, 'saved.txt');
    await display.answerDialog('Save r.*sultat.txt', { text: saved });
    await expect.poll(() => fs.existsSync(saved) && fs.readFileSync(saved, 'utf8')).toBe(RESULT.r);

    await appFrame(page).locator('#broken').click();
    await expect(appFrame(page).getByRole('alert')).toContainText('could not be made');
    await expect.poll(() => shell.log()).toContain('500 No such data');
    expect(shell.pages()).toHaveLength(1);
  });
});

test('each kind of boot failure reaches the error view', async ({ desk }) => {
  const site = writeSite(path.join(desk.folder, 'site'), 'python', 'import no_such_package');
  const shell = await desk.launch(site);
  async function expectError(text: string, mend: () => void): Promise<void> {
    const view = await shell.view('error', 90_000);
    await expect(view.locator('body')).toContainText(text, { timeout: 90_000 });
    mend();
    await view.getByRole('button', { name: 'Retry' }).click();
  }
  const engine = path.join(site, 'shinylive/pyodide/pyodide.asm.wasm');

  await expectError("No module named 'no_such_package'", () =>
    writeSiteApp(site, 'python', '"no answer"'),
  );
  await expectError('cannot open the connection', () => writeSiteApp(site, 'python', '"no page"'));
  await expectError('The UI raised an error', () => fs.renameSync(engine, `${engine}.away`));
  await expectError('has no /shinylive/pyodide/pyodide.asm.wasm', () => {
    fs.renameSync(`${engine}.away`, engine);
    writeSiteApp(site, 'python', '"mended"');
  });
  await expect(appFrame(await shell.appPage()).locator('#result')).toHaveText('mended');
});
