import fs from 'node:fs';
import path from 'node:path';
import getPort from 'get-port';
import { expectLiveApp, pyApp, rApp } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import { writeFiles } from '../support/files.js';
import { expect, test } from '../support/fixtures.js';

/** Old, so that a browser left to itself would go on using its copy. */
function writeScript(folder: string, name: string, text: string, year: number): void {
  writeFiles(folder, { [name]: `window.loaded = '${text}'` });
  fs.utimesSync(path.join(folder, name), new Date(year, 0), new Date(year, 0));
}

/** With `contents`, the shell takes the folder for an export that has this digest. */
async function loadedBy(desk: Desk, dir: string, contents?: string): Promise<unknown> {
  const prelude = `const [fs, file] = [require('node:fs'), process.env.SHINYDESK_MANIFEST];
    fs.writeFileSync(file, JSON.stringify({ ...JSON.parse(fs.readFileSync(file)), contents: '${contents}' }));`;
  const shell = await desk.launch(dir, contents ? { prelude } : {});
  const page = await shell.appPage();
  await expectLiveApp(page);
  const loaded = await page.evaluate('window.loaded');
  await shell.quit();
  return loaded;
}

const pyAppWithScriptIn = (folder: string, config?: string) =>
  pyApp({
    setup: 'from htmltools import HTMLDependency',
    ui: `HTMLDependency("mine", "1.0", source={"subdir": "${folder}"}, script={"src": "mine.js"})`,
    config,
  });

for (const [language, app] of [
  ['R', rApp({ ui: 'tags$script(src = "mine.js")' })],
  ['Python', pyAppWithScriptIn('www')],
] as const) {
  test(`an edit to a static file of an app in ${language} shows at the next launch`, async ({
    desk,
  }) => {
    const dir = desk.writeApp(app);
    writeScript(dir, 'www/mine.js', 'first', 2001);
    expect(await loadedBy(desk, dir)).toBe('first');
    writeScript(dir, 'www/mine.js', 'second', 2002);
    expect(await loadedBy(desk, dir)).toBe('second');
    // An update changes neither a file's time nor, here, its length.
    writeScript(dir, 'www/mine.js', 'update', 2002);
    expect(await loadedBy(desk, dir, 'new')).toBe('update');
  });
}

test('the file of a Python package is cached until the app is updated', async ({ desk }) => {
  // The cache belongs to the origin, and other tests may take the default port.
  const port = await getPort();
  const config = (version: string) => JSON.stringify({ app: { version }, server: { port } });
  const dir = desk.writeApp(pyAppWithScriptIn('site-packages', config('1.0.0')));
  writeScript(dir, 'site-packages/mine.js', 'first', 2001);
  expect(await loadedBy(desk, dir)).toBe('first');
  writeScript(dir, 'site-packages/mine.js', 'second', 2002);
  expect(await loadedBy(desk, dir)).toBe('first');
  writeFiles(dir, { '_shinyelectron.yml': config('1.0.1') });
  expect(await loadedBy(desk, dir)).toBe('second');
});

test('the page has no earlier one to go back to', async ({ desk }) => {
  const page = await (await desk.launch(desk.writeApp(rApp()))).appPage();
  await expectLiveApp(page);
  expect(await page.evaluate(() => history.length)).toBe(1);
});
