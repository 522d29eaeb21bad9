import fs from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { activate } from '../desktop/window-tools.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import type { LaunchedShell } from '../support/launched-shell.js';
import { CALLING_APPS, evaluate, start, useViewer } from './calling-apps.js';
import { useSessionBus } from './session-bus.js';

linuxOnly();

const CONFIG = { 'shinydesk.yml': 'app: {name: Ledger}\ndesktop: {bridge: true}' };
const SECRET = 'pä$$ "word"';

const LANGUAGES = {
  R: {
    list: { DESCRIPTION: 'Imports: shinydesk' },
    module: 'shinydesk::',
    words: { yes: 'TRUE', no: 'FALSE', none: 'NULL', nothing: '' },
    clicks: 'input$tally',
    hasKeychain: true,
  },
  Python: {
    list: { 'requirements.txt': 'shiny\nshinydesk==0.1.0' },
    module: 'desktop.',
    words: { yes: 'True', no: 'False', none: 'None', nothing: 'None' },
    clicks: 'input.tally() if input.tally.is_set() else 0',
    hasKeychain: false,
  },
};

async function secretBox(shell: LaunchedShell): Promise<Page> {
  const open = () => shell.pages('shinydesk://text-box');
  await expect.poll(open).toHaveLength(1);
  await expect(open()[0].locator('input')).toHaveAttribute('type', 'password');
  return open()[0];
}

/** The box closes at once, and a click would wait for it. */
const press = (box: Page, button: string) =>
  box.locator(button).evaluate((element: HTMLElement) => void setTimeout(() => element.click()));

for (const name of ['R', 'Python'] as const) {
  const { list, module, words, clicks, hasKeychain } = LANGUAGES[name];
  const { yes, no, none, nothing } = words;

  test(`${name} drives the desktop through the shinydesk package`, async ({ desk, display }) => {
    test.slow();
    const opened = useViewer(desk);
    const bus = await useSessionBus(desk);
    if (hasKeychain) await bus.startKeychain();
    const home = writeFiles(desk.home, { 'data/my table.csv': 'a' });
    const table = path.join(home, 'data', 'my table.csv');
    const dir = desk.writeApp({ ...CALLING_APPS[name], ...list, ...CONFIG });
    const args = hasKeychain ? ['--password-store=gnome-libsecret'] : [];
    const shell = await desk.launch(dir, { args: [...args, table] });
    const page = await shell.appPage();
    const begin = (code: string) => start(page, module + code);
    const call = (code: string) => evaluate(page, module + code);

    await test.step('files', async () => {
      expect(await call('is_desktop()')).toBe(yes);
      expect(await call('data_dir()')).toBe(path.join(desk.userData, 'data', 'my-app'));
      await expect.poll(() => call('opened_file()')).toBe(table);
      for (const [code, text] of [
        [`choose_file("Pick", types = "csv")`, table],
        [`choose_folder("Pick")`, path.dirname(table)],
        [`choose_save_path("Pick", start = "new.csv")`, path.join(home, 'out.csv')],
      ]) {
        const chosen = await begin(code);
        await display.answerDialog('^Pick$', { text });
        expect(await chosen()).toBe(text);
      }
      expect(await call('open_externally("' + table + '")')).toBe(yes);
      await expect.poll(() => opened().at(-1)?.target).toBe(table);
      expect(await call('reveal_file("~/data/my table.csv")')).toBe(yes);
      await expect.poll(bus.heard).toMatch(/ShowItems,file:.*my( |%20)table\.csv/);
      expect(await call('reveal_file("absent.csv")')).toContain('no such file');
      expect(await call('notify("12 rows", "Größe")')).toBe(yes);
      await expect.poll(bus.heard).toMatch(/Notify,.*Größe,12 rows/);
    });

    await test.step('the menu', async () => {
      await call('add_menu_item("tally", "Count & Go", "Ctrl+R", menu = "Tools")');
      expect(await call('add_menu_item("x", "X", "Ctrl+Q")')).toContain('Choose another');
      await evaluate(page, clicks);
      await shell.clickMenu('Count & Go');
      await expect(page.locator('#answer')).toHaveText(/:1$/);
      // The app's key beats the shell's Reload.
      await activate(display, '^Ledger$');
      await display.run('xdotool', 'key', 'ctrl+r');
      await expect(page.locator('#answer')).toHaveText(/:2$/);
      expect(await call('remove_menu_item("tally")')).toBe(yes);
      await expect(shell.clickMenu('Tools')).rejects.toThrow('No menu item');
    });

    await test.step('secrets', async () => {
      const asking = 'get_secret("DB", "The password, please.")';
      const cancelled = await begin(asking);
      await press(await secretBox(shell), '#cancel');
      expect(await cancelled()).toBe(nothing);
      const given = await begin(asking);
      const box = await secretBox(shell);
      await expect(box.locator('#message')).toContainText('The password, please.');
      await expect(box.locator('#message')).toContainText(
        hasKeychain ? 'only once' : 'no keychain',
      );
      await box.fill('input', SECRET);
      await box.screenshot({ path: test.info().outputPath('secret.png') });
      await press(box, '#accept');
      expect([await given(), await call(asking)]).toEqual([SECRET, SECRET]);
      expect(fs.existsSync(path.join(desk.userData, 'secrets.json'))).toBe(hasKeychain);
      expect(shell.log()).not.toContain(SECRET);
    });

    await test.step('the window', async () => {
      // Linux has no way to read the bar back, so the real call is listened to.
      const bars = await shell.follow(({ BaseWindow }) => {
        const [window, seen] = [BaseWindow.getAllWindows()[0], [] as number[]];
        const set = window.setProgressBar.bind(window);
        window.setProgressBar = (value) => (seen.push(value), set(value));
        return seen;
      });
      await call('set_taskbar_progress(0.25)');
      await call(`set_taskbar_progress(${none})`);
      expect(await bars()).toEqual([0.25, -1]);
      await call('set_window_title("<b>Q3</b>")');
      await call('set_unsaved()');
      await activate(display, '^\\*<b>Q3</b>$');
      await display.run('xdotool', 'key', 'alt+F4');
      await display.answerDialog('Leave this page', { key: 'Escape' });
      await call(`set_unsaved(${no})`);
      await call(`set_window_title(${none})`);
      await activate(display, '^Ledger$');
    });

    if (hasKeychain) {
      await shell.quit();
      const stored = fs.readFileSync(path.join(desk.userData, 'secrets.json'), 'utf8');
      expect(Buffer.from(JSON.parse(stored).value['my-app/DB'], 'base64').includes('word')).toBe(
        false,
      );
    }
    const again = hasKeychain ? await desk.launch(dir, { args }) : shell;
    const next = await again.appPage();
    expect(await evaluate(next, `${module}get_secret("DB")`)).toBe(SECRET);
    expect(await evaluate(next, `${module}forget_secret("DB")`)).toBe(yes);
    // It asks again, and a question that nobody answers does not hold up a quit.
    await start(next, `${module}get_secret("DB")`);
    await secretBox(again);
    expect(await again.quit()).toBe(0);
    expect(again.log()).not.toContain('did not stop');
  });
}

test('without desktop.bridge, the package acts as in a browser and the shell refuses', async ({
  desk,
}) => {
  const shell = await desk.launch(desk.writeApp(CALLING_APPS.Python));
  const page = await shell.appPage();
  expect(await evaluate(page, 'desktop.is_desktop(), desktop.notify("In the page")')).toBe(
    '(False, False)',
  );
  await expect(page.locator('.shiny-notification')).toContainText('In the page');
  expect(shell.log()).toContain('Set desktop.bridge to true');
  const direct =
    '__import__("shinydesk_launch.calls").calls.call_shell("getSecret", {"name": "a"})';
  expect(await evaluate(page, direct)).toContain('desktop.bridge');
});
