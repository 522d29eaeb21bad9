import fs from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { pyApp } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { root } from '../support/paths.js';
import { expectAccessible } from './page-tools.js';
import { activate, suiteOf } from './window-tools.js';

test('each example opens from the launcher or the menu, and works', async ({ desk, display }) => {
  linuxOnly();
  const csv = path.join(desk.folder, 'own.csv');
  fs.writeFileSync(csv, '\ufeffheight,label\n1,a\n2,b\n6,c\n');
  async function tryOut(page: Page, name: string, savedText: string) {
    await expect(page.locator('#plot :is(img, svg)')).toBeVisible();
    await expect(page.locator('#table tbody tr')).toHaveCount(2);
    await page.screenshot({ path: test.info().outputPath(`${name}.png`) });
    await page.setInputFiles('#upload', csv);
    await expect(page.locator('#column')).toHaveText('height');
    await expect(page.locator('#table tbody tr')).toHaveText([/height\s*3/]);
    const saved = path.join(desk.folder, `${name}.csv`);
    await shell.useNativeDownloads(page);
    await page.click('#download', { noWaitAfter: true });
    await display.answerDialog('^Save ', { text: saved });
    await expect
      .poll(() => (fs.existsSync(saved) ? fs.readFileSync(saved, 'utf8') : ''))
      .toContain(savedText);
    await shell.clickMenu('Open CSV File...');
    await display.answerDialog('^Open a CSV', { text: saved });
    await expect(page.locator('#source')).toHaveText(`${name}.csv`);
  }

  const shell = await desk.launch(path.join(root, 'examples', 'suite'));
  const launcher = await shell.view('launcher');
  await expect(launcher.getByRole('searchbox')).toHaveCount(0);
  await expect(launcher.locator('.badge')).toHaveText(['R', 'Python']);
  await launcher.getByRole('button', { name: 'Distributions' }).click();
  await tryOut(await shell.appPage(), 'distributions', '"height",3,1,2,3,6');

  await activate(display, '^distributions.csv - Distributions$');
  await display.run('xdotool', 'key', 'ctrl+2');
  await expect.poll(() => shell.log()).toContain('running trends');
  await tryOut(await shell.appPage(), 'trends', '6.0,3.0');
  expect(shell.log()).not.toMatch(/Warning|Traceback/);

  const ticks = () =>
    shell.electron.evaluate(({ Menu }) =>
      ['distributions', 'trends'].map(
        (id) => Menu.getApplicationMenu()!.getMenuItemById(`app:${id}`)!.checked,
      ),
    );
  await shell.clickMenu('Trends');
  expect(await ticks()).toEqual([false, true]);
  await shell.clickMenu('Back to Launcher');
  await shell.view('launcher');
  expect(await ticks()).toEqual([false, false]);
  await expect(shell.clickMenu('Open CSV File...')).rejects.toThrow('No menu item');
  await activate(display, '^Data Workbench$');
});

test('a large launcher has a filter, and works by keyboard alone', async ({ desk }) => {
  const apps = Array.from({ length: 100 }, (_, index) => ({
    name: index === 77 ? 'Café sales' : `Report ${index}`,
    description: 'Figures for one region. '.repeat(1 + (index % 3)),
  }));
  const shell = await desk.launch(desk.writeApp(suiteOf(apps, pyApp())));
  const page = await shell.view('launcher');
  const filter = page.getByRole('searchbox');
  await expect(filter).toBeFocused();
  await expect(page.locator('.icon').first()).toHaveText('R');
  const walk = { ArrowDown: 0, End: 99, ArrowLeft: 98, Home: 0, ArrowRight: 1 };
  for (const [key, index] of Object.entries(walk)) {
    await page.keyboard.press(key);
    await expect(page.locator(`[data-app-id=app${index}]`)).toBeFocused();
    await expect(page.locator(':focus')).toBeInViewport();
  }
  await page.keyboard.press('ArrowDown');
  await expect(page.locator('[data-app-id=app4]')).toBeFocused();

  await page.keyboard.type('report 1');
  await expect(page.getByRole('status')).toHaveText('19 apps');
  await expectAccessible(page, 'filtered');
  await page.keyboard.type('zz');
  await expect(page.locator('.empty')).toBeVisible();
  await page.keyboard.press('Escape');
  await page.keyboard.type('CAFE');
  await expect(page.getByRole('button')).toHaveCount(1);
  await page.keyboard.press('Enter');
  await shell.appPage();
  await expect.poll(() => shell.log()).toContain('running app77');
});
