import fs from 'node:fs';
import path from 'node:path';
import { expectLiveApp, rApp, startServer } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';

linuxOnly();

/** Makes a script the desk's browser and mail program, and gives what they were asked to open. */
function recordOpenedLinks(desk: Desk): () => string[] {
  const script = '#!/bin/sh\necho "$1" >> "$HOME/opened"\n';
  const bin = writeFiles(path.join(desk.folder, 'bin'), {
    'xdg-open': script,
    'xdg-email': script,
  });
  for (const name of fs.readdirSync(bin)) fs.chmodSync(path.join(bin, name), 0o755);
  desk.env.PATH = `${bin}:${desk.env.PATH}`;
  const record = path.join(writeFiles(desk.home, { opened: '' }), 'opened');
  return () => fs.readFileSync(record, 'utf8').split('\n').filter(Boolean);
}

test("outside links go to the system, and the app's own pop-up is hardened", async ({ desk }) => {
  const opened = recordOpenedLinks(desk);
  const outside = await startServer();
  const shell = await desk.launch(desk.writeApp({ ...rApp(), 'www/help.html': '<h1>Help</h1>' }));
  const page = await shell.appPage();
  const follow = (href: string, target = '') =>
    page.evaluate((link) => Object.assign(document.createElement('a'), link).click(), {
      href,
      target,
    });

  const expected = [];
  await follow('smb://127.0.0.1/share', '_blank');
  await follow('file:///', '_blank');
  for (const [href, target] of [
    [`${outside.origin}/tab`, '_blank'],
    [`${outside.origin}/same`, ''],
    ['mailto:help@example.org', ''],
  ]) {
    await follow(href, target);
    expected.push(href);
    await expect.poll(opened).toEqual(expected);
  }
  expect(outside.requests).toEqual([]);
  expect(shell.pages()).toHaveLength(1);

  await page.evaluate((url) => void (window.open('')!.location = url), `${outside.origin}/blank`);
  await expect.poll(opened).toContain(`${outside.origin}/blank`);
  await expect.poll(() => shell.pages().length).toBe(1);

  const whenPopup = shell.electron.waitForEvent('window');
  await page.evaluate(() => void window.open('help.html', '', 'nodeIntegration=yes,sandbox=no'));
  const popup = await whenPopup;
  await expect(popup.locator('h1')).toHaveText('Help');
  expect(
    await popup.evaluate(() => ['require', 'lifecycle'].filter((name) => name in window)),
  ).toEqual([]);
  const seen = await shell.electron.evaluate(({ BrowserWindow }) => {
    const [window] = BrowserWindow.getAllWindows();
    return {
      isVisible: window.isVisible(),
      ...(window.webContents as any).getLastWebPreferences(),
    };
  });
  expect(seen).toMatchObject({
    isVisible: true,
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  await popup.evaluate((url) => void (location.href = url), `${outside.origin}/from-popup`);
  await expect.poll(opened).toContain(`${outside.origin}/from-popup`);
});

test('a sign-in origin loads inside, with no bridge and no secret', async ({ desk }) => {
  const opened = recordOpenedLinks(desk);
  const signIn = await startServer((request, response) => {
    const back = new URL(request.url!, 'http://x').searchParams.get('back');
    response
      .writeHead(200, { 'content-type': 'text/html' })
      .end(`<a href="${back}?code=42">Allow</a>`);
  });
  const config = `desktop:\n  bridge: true\n  allowed_origins: ${signIn.origin}`;
  const page = await (await desk.launch(desk.writeApp(rApp({ config })))).appPage();
  expect(await page.evaluate(() => 'desktop' in window)).toBe(true);

  await page.evaluate(
    (origin) => void (location.href = `${origin}/?back=${location.href}`),
    signIn.origin,
  );
  await expect(page.getByText('Allow')).toBeVisible();
  expect(await page.evaluate(() => 'desktop' in window)).toBe(false);
  await page.getByText('Allow').click();
  await expectLiveApp(page);
  expect(page.url()).toContain('code=42');
  expect(signIn.requests.filter(({ headers }) => 'shiny-shared-secret' in headers)).toEqual([]);
  expect(opened()).toEqual([]);
});
