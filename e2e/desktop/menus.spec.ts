import fs from 'node:fs';
import path from 'node:path';
import { backendPid, expectLiveApp, pyApp } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import type { LaunchedShell } from '../support/launched-shell.js';
import { expectAccessible, setTheme, THEMES } from './page-tools.js';
import { activate, recordOutsideLinks } from './window-tools.js';

linuxOnly();

const TITLE = '^Menu test$';

test('find, the context menu, PDF, Reload and Help work on a live app', async ({
  desk,
  display,
}) => {
  const xdotool = (...args: string[]) => display.run('xdotool', ...args);
  const config = `
app: { name: Menu test, homepage: 'https://example.org/home', description: '<b>Plain</b> & text' }
menu: { help_url: 'https://example.org/docs' }
`;
  const ui = 'ui.p("pear, pear and pear"), ui.a("Out", href="https://example.org/out", id="out")';
  const env = { CUPS_SERVER: path.join(desk.folder, 'no-printers') };
  const shell = await desk.launch(desk.writeApp(pyApp({ config, ui })), { env });
  const page = await shell.appPage();
  await expectLiveApp(page);
  const id = await activate(display, TITLE);

  await xdotool('key', 'ctrl+f');
  await expect.poll(() => shell.pages('shinydesk://find')).toHaveLength(1);
  const bar = shell.pages('shinydesk://find')[0]!;
  await expect(bar.getByRole('textbox')).toBeFocused();
  await xdotool('type', 'pear');
  await expect(bar.getByRole('status')).toHaveText('1 of 3');
  for (const [key, count] of Object.entries({
    Return: '2 of 3',
    F3: '3 of 3',
    'shift+Return': '2 of 3',
  })) {
    await xdotool('key', key);
    await expect(bar.getByRole('status')).toHaveText(count);
  }
  for (const theme of THEMES) {
    await setTheme(shell, bar, theme);
    await expectAccessible(bar, `find-${theme}`);
  }
  await xdotool('key', 'Escape');
  await expect.poll(() => bar.isClosed()).toBe(true);

  // Its second item is Copy Link Address.
  await page.click('#out', { button: 'right' });
  await xdotool('sleep', '1', 'key', 'Down', 'Down', 'Return');
  const copied = () => shell.electron.evaluate(({ clipboard }) => clipboard.readText());
  await expect.poll(copied).toBe('https://example.org/out');

  const pdf = path.join(desk.folder, 'page.pdf');
  await shell.clickMenu('Save as PDF…');
  await display.answerDialog('^Save as PDF$', { text: pdf });
  await expect.poll(() => fs.existsSync(pdf)).toBe(true);
  expect(fs.readFileSync(pdf, 'latin1')).toMatch(/^%PDF-[^]*example\.org\/out/);

  // With no printer, the dialog is ours.
  await xdotool('windowactivate', '--sync', id, 'key', 'ctrl+p');
  await display.answerDialog('^Print$', { key: 'Escape' });

  const opened = await recordOutsideLinks(shell);
  await shell.clickMenu('Documentation');
  await shell.clickMenu('About');
  await activate(display, '^About Menu test$');
  await xdotool('sleep', '0.5', 'key', 'Left', 'space');
  await expect.poll(opened).toEqual(['https://example.org/docs', 'https://example.org/home']);
  await shell.clickMenu('View Logs');
  await expect.poll(opened).toContain(path.join(desk.userData, 'logs', 'main.log'));

  const pid = await backendPid(page);
  await xdotool('windowactivate', '--sync', id, 'key', 'ctrl+r');
  await expect(page.locator('#greeting')).toHaveText('Hello world');
  expect(await backendPid(page)).toBe(pid);
  await shell.clickMenu('Quit').catch(() => {});
  expect(await shell.exited).toBe(0);
});

test('zoom, size and place are remembered, and never off screen', async ({ desk, display }) => {
  const xdotool = (...args: string[]) => display.run('xdotool', ...args);
  const config = 'app: { name: Menu test }\nmenu: { template: minimal }';
  const dir = desk.writeApp(pyApp({ config }));
  const windowOf = (shell: LaunchedShell) =>
    shell.electron.evaluate(({ BaseWindow }) => {
      const [window] = BaseWindow.getAllWindows();
      return { ...window!.getBounds(), maximized: window!.isMaximized() };
    });

  let shell = await desk.launch(dir);
  let page = await shell.appPage();
  const zoom = () => page.evaluate(() => devicePixelRatio);
  const id = await activate(display, TITLE);
  await xdotool('key', 'ctrl+equal', 'ctrl+plus');
  await expect.poll(zoom).toBe(1.25);
  await xdotool('windowsize', '--sync', id, '700', '500', 'windowmove', '--sync', id, '120', '90');
  await expect.poll(async () => (await windowOf(shell)).x).toBeLessThan(130);
  const left = await windowOf(shell);
  await shell.quit();

  shell = await desk.launch(dir);
  page = await shell.appPage();
  expect(await zoom()).toBe(1.25);
  expect(await windowOf(shell)).toEqual(left);
  await shell.electron.evaluate(({ BaseWindow }) => BaseWindow.getAllWindows()[0]!.maximize());
  await expect.poll(() => windowOf(shell)).toMatchObject({ maximized: true, width: 1600 });
  await shell.quit();

  // As if it had been left on a screen that is now unplugged.
  const file = path.join(desk.userData, 'window.json');
  const stored = JSON.parse(fs.readFileSync(file, 'utf8'));
  stored.value.bounds.x = 5000;
  fs.writeFileSync(file, JSON.stringify(stored));
  shell = await desk.launch(dir);
  await activate(display, TITLE);
  await expect.poll(() => windowOf(shell)).toMatchObject({ maximized: true });
  await shell.electron.evaluate(({ BaseWindow }) => BaseWindow.getAllWindows()[0]!.unmaximize());
  await expect.poll(() => windowOf(shell)).toMatchObject({ width: 700, height: left.height });
  expect((await windowOf(shell)).x).toBeLessThanOrEqual(900);
});
