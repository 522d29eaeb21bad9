import fs from 'node:fs';
import path from 'node:path';
import { backendPid, expectLiveApp, pyApp, rApp } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import { expect, test } from '../support/fixtures.js';
import { isAlive } from '../support/processes.js';

function writeSuite(desk: Desk): string {
  const slow = 'writeLines(as.character(Sys.getpid()), "../slow.pid"); Sys.sleep(600)';
  desk.writeApp(rApp({ setup: slow }), 'suite/slow');
  desk.writeApp(rApp({ ui: 'h1("Maps")' }), 'suite/maps');
  desk.writeApp(pyApp({ ui: 'ui.h1("Sales")' }), 'suite/sales');
  const apps = ['slow', 'maps', 'sales'].map((id) => ({ id, name: `App ${id}`, path: id }));
  return desk.writeApp({ '_shinyelectron.yml': JSON.stringify({ apps }) }, 'suite');
}

test('going back during a start ends it, and only the newest start counts', async ({ desk }) => {
  const dir = writeSuite(desk);
  const shell = await desk.launch(dir);
  const launcher = await shell.view('launcher');
  await launcher.getByText('App slow').click();
  const pidFile = path.join(dir, 'slow.pid');
  await expect.poll(() => fs.existsSync(pidFile) && fs.readFileSync(pidFile, 'utf8')).toMatch(/\d/);
  const slow = Number(fs.readFileSync(pidFile, 'utf8'));

  await launcher.evaluate(() => {
    const { lifecycle } = window as any;
    for (const id of ['maps', 'slow', 'sales', 'slow', 'maps']) {
      lifecycle.backToLauncher();
      lifecycle.openApp(id);
    }
  });
  const page = await shell.appPage();
  await expect(page.locator('h1')).toHaveText('Maps');
  expect(isAlive(slow)).toBe(false);
  await shell.quit();
  expect(shell.log().match(/Starting \w+ with/g)).toEqual([
    'Starting slow with',
    'Starting maps with',
  ]);
});

test('--app opens one directly, and each app has storage of its own', async ({ desk }) => {
  const dir = writeSuite(desk);
  const shell = await desk.launch(dir, { app: 'maps' });
  const storage = () => [localStorage.getItem('owner'), document.cookie];
  const switchTo = async (id: string, from: typeof maps) => {
    const pid = await backendPid(from);
    await desk.cli(['run', dir, '--app', id]);
    await expect.poll(() => from.isClosed()).toBe(true);
    const page = await shell.appPage();
    expect(isAlive(pid)).toBe(false);
    await expectLiveApp(page);
    return page;
  };
  const maps = await shell.appPage();
  await maps.evaluate(() => {
    localStorage.setItem('owner', 'maps');
    document.cookie = 'owner=maps';
  });
  const sales = await switchTo('sales', maps);
  await expect(sales.locator('h1')).toHaveText('Sales');
  expect(await sales.evaluate(storage)).toEqual([null, '']);
  expect(await (await switchTo('maps', sales)).evaluate(storage)).toEqual(['maps', 'owner=maps']);
});
