import type { Page } from '@playwright/test';
import { expectLiveApp, rApp, startServer } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import type { LaunchedShell } from '../support/launched-shell.js';
import { expectAccessible } from './page-tools.js';
import { activate } from './window-tools.js';

// Keys, buttons and native dialogs are driven through the X server.
linuxOnly();

async function textBox(shell: LaunchedShell, saying: string): Promise<Page> {
  const open = () => shell.pages('shinydesk://text-box');
  const said = () => Promise.all(open().map((box) => box.innerText('body').catch(() => '')));
  await expect.poll(said).toEqual([expect.stringContaining(saying)]);
  return open()[0];
}

test('prompt() and the clipboard ask the user', async ({ desk, display }) => {
  const foreign = await startServer();
  const ui = `tags$iframe(name = "own", srcdoc = "own"), tags$iframe(name = "foreign", src = "${foreign.origin}")`;
  const shell = await desk.launch(desk.writeApp(rApp({ ui })));
  const page = await shell.appPage();
  await expectLiveApp(page);
  await activate(display, '^My App$|^my-app$');
  const press = (...keys: string[]) => display.run('xdotool', 'key', ...keys);

  const typed = page.evaluate(() => prompt('Name for <b>this</b> run?', 'Run 1'));
  const box = await textBox(shell, 'Name for <b>this</b> run?');
  await expectAccessible(box, 'prompt');
  await box.waitForFunction(() => document.hasFocus());
  await press('End', '2', 'Return');
  expect(await typed).toBe('Run 12');

  for (const [name, saying, key, answer] of [
    ['own', 'Why?', 'Return', ''],
    ['foreign', `127.0.0.1:${foreign.port}`, 'Escape', null],
  ] as const) {
    const given = page.frame(name)!.evaluate(() => prompt('Why?'));
    await (await textBox(shell, saying)).waitForFunction(() => document.hasFocus());
    await press(key);
    expect(await given).toBe(answer);
  }

  await shell.electron.evaluate(({ clipboard }) => clipboard.writeText('a\tb'));
  const paste = async () => {
    await page.waitForFunction(() => document.hasFocus());
    return page.evaluate(() => navigator.clipboard.readText().catch(({ name }) => name));
  };
  const first = paste();
  await display.answerDialog('Allow access', { key: 'alt+a' });
  expect(await first).toBe('a\tb');
  expect(await paste()).toBe('a\tb');

  const reloaded = page.waitForEvent('load');
  await shell.clickMenu('Device Permissions…');
  await display.answerDialog('Device permissions', { key: 'alt+w' });
  await reloaded;
  const refused = paste();
  await display.answerDialog('Allow access', { key: 'alt+b' });
  expect(await refused).toBe('NotAllowedError');

  void page.evaluate(() => prompt('Still there?')).catch(() => {});
  await (await textBox(shell, 'Still there?')).waitForFunction(() => document.hasFocus());
  await press('ctrl+q');
  expect(await shell.exited).toBe(0);
  await foreign.close();
});

test("a bookmark's link opens, and Back and Forward lead between pages", async ({
  desk,
  display,
}) => {
  const dir = desk.writeApp({
    'app.R': `library(shiny)
      ui <- function(request) fluidPage(textInput("note", "Note"), a(id = "pdf", href = "made/manual.pdf", "Manual"))
      addResourcePath("made", tempdir())
      pdf(file.path(tempdir(), "manual.pdf")); plot(cars); dev.off()
      shinyApp(ui, function(input, output) {}, enableBookmarking = "url")`,
  });
  const link = (note: string) => `http://127.0.0.1:1/?_inputs_&note=%22${note}%22`;
  const shell = await desk.launch(dir, { args: [link('first')] });
  const page = await shell.appPage();
  const expectNote = (note: string) => expect(page.locator('#note')).toHaveValue(note);
  await expectNote('first');

  expect((await desk.cli(['run', dir, '--', link('second')])).code).toBe(0);
  await expectNote('second');

  await shell.electron.evaluate(({ clipboard }, it) => clipboard.writeText(it), link('copied'));
  await shell.clickMenu('Open Bookmark Link…');
  const box = await textBox(shell, 'Paste the link');
  await expect(box.locator('input')).toHaveValue(link('copied'));
  await box.fill('input', 'https://example.invalid/?_inputs_');
  await box
    .locator('#accept')
    .evaluate((button: HTMLElement) => void setTimeout(() => button.click()));
  const again = await textBox(shell, 'not a link to this app');
  await again.fill('input', link('pasted'));
  await again
    .locator('#accept')
    .evaluate((button: HTMLElement) => void setTimeout(() => button.click()));
  await expectNote('pasted');

  const window = await activate(display, '^My App$|^my-app$');
  const click = (button: string) =>
    display.run('xdotool', 'mousemove', '--window', window, '500', '400', 'click', button);
  await display.run('xdotool', 'key', 'alt+Left');
  await expectNote('second');
  await display.run('xdotool', 'key', 'alt+Right');
  await expectNote('pasted');
  await page.evaluate(() => new Promise(requestAnimationFrame));
  await click('8');
  await expectNote('second');
  await page.evaluate(() => new Promise(requestAnimationFrame));
  await click('9');
  await expectNote('pasted');

  await page.click('#pdf');
  await page.waitForURL(/manual\.pdf/);
  await display.run('xdotool', 'key', 'alt+Left');
  await expectNote('pasted');
});
