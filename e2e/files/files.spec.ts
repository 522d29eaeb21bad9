import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { pyApp, rApp } from '../support/apps.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';

// The native dialogs are driven through the X server.
linuxOnly();

test('a download gets a save dialog and leaves no window; a failed one is shown', async ({
  desk,
  display,
}) => {
  const app = rApp({
    ui: 'downloadButton("good"), downloadButton("bad")',
    server: `output$good <- downloadHandler("table.csv", function(file) writeLines("a,b", file))
      output$bad <- downloadHandler("broken.csv", function(file) stop("no data"))`,
  });
  const shell = await desk.launch(desk.writeApp(app));
  const page = await shell.appPage();
  await shell.useNativeDownloads(page);
  await expect(page.locator('#good')).toHaveAttribute('href', /session/);
  const windows = () =>
    shell.electron.evaluate(({ BaseWindow }) => BaseWindow.getAllWindows().length);
  const saveAs = async (name: string) => {
    const file = path.join(desk.home, name);
    await display.answerDialog('Save table.csv', { text: file });
    await expect.poll(() => fs.existsSync(file) && fs.readFileSync(file, 'utf8')).toBe('a,b\n');
    await expect.poll(windows).toBe(1);
  };

  await page.click('#good', { noWaitAfter: true });
  await saveAs('by-button.csv');
  await page.evaluate(
    () => void window.open(document.querySelector<HTMLAnchorElement>('#good')!.href),
  );
  await saveAs('by-popup.csv');
  await page.evaluate(() => {
    const blank = window.open('')!;
    const { href } = document.querySelector<HTMLAnchorElement>('#good')!;
    setTimeout(() => (blank.location = href), 300);
  });
  await saveAs('by-blank-popup.csv');

  await page.click('#bad', { noWaitAfter: true });
  await display.answerDialog('Download failed');
  await expect.poll(() => shell.log()).toContain('The download of broken.csv failed.');
  expect(await windows()).toBe(1);
});

test('a failed download of a Python app is named too', async ({ desk, display }) => {
  const dir = desk.writeApp({
    'app.py': `from shiny.express import render
@render.download(filename=lambda: "résumé.csv")
def bad():
    raise ValueError("no data")
`,
  });
  const shell = await desk.launch(dir);
  const page = await shell.appPage();
  await shell.useNativeDownloads(page);
  await page.click('#bad[href*=session]', { noWaitAfter: true });
  await display.answerDialog('Download failed');
  await expect.poll(() => shell.log()).toContain('The download of résumé.csv failed.');
  await expect.poll(() => shell.log()).toContain('ValueError: no data');
});

test('the bridge gives real paths from native dialogs to R', async ({ desk, display }) => {
  const button = (id: string, call: string) =>
    `tags$button(id = "${id}", "${id}", onclick = "desktop.${call}.then(path => Shiny.setInputValue('picked', path ?? 'cancelled'))")`;
  const app = rApp({
    ui: [
      button('open', "openFile({title: 'Pick data', filters: {name: 'CSV', extensions: 'csv'}})"),
      button('folder', "openFolder({title: 'Pick folder'})"),
      button('save', "saveFile({title: 'Pick target'})"),
      'textOutput("seen")',
    ].join(', '),
    server: 'output$seen <- renderText(paste(req(input$picked), file.exists(input$picked)))',
    config: 'desktop: {bridge: true}',
  });
  writeFiles(desk.home, { 'data/my "table".csv': 'a' });
  const page = await (await desk.launch(desk.writeApp(app))).appPage();
  await expect(page.locator('#greeting')).toContainText('Hello');
  for (const [id, title, name, exists] of [
    ['open', 'Pick data', 'data/my "table".csv', 'TRUE'],
    ['folder', 'Pick folder', 'data', 'TRUE'],
    ['save', 'Pick target', 'new.txt', 'FALSE'],
  ]) {
    await page.click(`#${id}`);
    await display.answerDialog(title, { text: path.join(desk.home, name) });
    await expect(page.locator('#seen')).toHaveText(`${path.join(desk.home, name)} ${exists}`);
  }
  await page.click('#open');
  await display.answerDialog('Pick data', { key: 'Escape' });
  await expect(page.locator('#seen')).toHaveText('cancelled FALSE');
});

test('files given at a first and a second launch arrive as an input', async ({ desk }) => {
  const dir = desk.writeApp(
    pyApp({
      setup: 'seen = []',
      ui: 'ui.output_text("files")',
      server: `@render.text
def files():
    seen.append(open(input.desktop_open_file()).read())
    return " ".join(seen)`,
    }),
  );
  writeFiles(desk.folder, {
    "it's `one`.txt": 'first',
    'two.txt': 'second',
    'three 3.txt': 'third',
  });
  const shell = await desk.launch(dir, { args: [path.join(desk.folder, "it's `one`.txt")] });
  const page = await shell.appPage();
  await expect(page.locator('#files')).toHaveText('first');
  await desk.cli([
    'run',
    dir,
    '--',
    'two.txt',
    pathToFileURL(path.join(desk.folder, 'three 3.txt')).href,
  ]);
  await expect(page.locator('#files')).toHaveText('first second third');
});

test('an app that writes beside its source runs from a copy, with desktop.env', async ({
  desk,
}) => {
  const app = (label: string) =>
    rApp({
      setup: `cat(Sys.getenv("MARK"), file = "notes.txt", append = TRUE)`,
      ui: `h1("${label}"), h2(readLines("notes.txt", warn = FALSE))`,
      config: 'desktop:\n  writable_app_dir: true\n  env: {MARK: "$x;"}',
    });
  const dir = desk.writeApp({ ...app('old'), 'notes.txt': 'shipped ' });
  const first = await desk.launch(dir);
  await expect((await first.appPage()).locator('h2')).toHaveText('shipped $x;');
  await first.quit();
  expect(fs.readFileSync(path.join(dir, 'notes.txt'), 'utf8')).toBe('shipped ');

  writeFiles(dir, { ...app('updated'), 'notes.txt': 'shipped anew ' });
  const page = await (await desk.launch(dir)).appPage();
  await expect(page.locator('h1')).toHaveText('updated');
  await expect(page.locator('h2')).toHaveText('shipped $x;$x;');
});
