import fs from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import getPort from 'get-port';
import { commandContext } from '../../src/cli/command-context.js';
import { withLoginVariables } from '../../src/interpreters/find/login-path.js';
import { startServer } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { isAlive } from '../support/processes.js';
import { CALLING_APPS, evaluate, start, useViewer } from './calling-apps.js';

linuxOnly();

const OFFLINE_SANDBOX = { 'shinydesk.yml': 'permissions: {sandbox: true, network: false}' };
const QUESTION = 'Open in another program';
const WEB = 'http://127.0.0.1:1/report?a=1&b=$x';

/** A user whose profile, which an earlier launch has read, exports a variable. */
async function withProfile(desk: Desk): Promise<void> {
  writeFiles(desk.home, { '.profile': 'export DB_HOST=from-profile\n' });
  Object.assign(desk.env, { SHELL: '/bin/sh', LC_ALL: '', LANG: 'xx_XX.UTF-8' });
  const context = commandContext({ print() {} });
  const folders = { ...context.folders, cache: desk.cache };
  await withLoginVariables({ ...context, folders, env: desk.env }, { waitMs: 60_000 });
}

/** Gives the bookmark's query string. */
async function bookmark(page: Page, note: string): Promise<string> {
  const before = page.url();
  await page.fill('#note', note);
  await page.getByText('Bookmark...').click();
  await expect.poll(() => page.url()).not.toBe(before);
  return new URL(page.url()).search;
}

/** In the sandbox the app's folder is read-only, even for root. */
async function reopenConfined(desk: Desk, dir: string, saved: string) {
  const shell = await desk.launch(writeFiles(dir, OFFLINE_SANDBOX));
  const page = await shell.appPage();
  await page.goto(new URL(saved, page.url()).href);
  await expect(page.locator('#note')).toHaveValue('first');
  await expect(page.locator('#answer')).toHaveText('ready');
  await bookmark(page, 'second');
  const data = path.join(desk.userData, 'data', 'my-app');
  expect(fs.readdirSync(path.join(data, 'shiny_bookmarks'))).toHaveLength(2);
  expect(fs.readdirSync(dir)).toHaveLength(2);
  return { shell, page, data };
}

test('R opens, chooses, signs in and bookmarks, natively and confined', async ({
  desk,
  display,
}) => {
  const opened = useViewer(desk);
  const last = () => opened().at(-1)?.target ?? '';
  await withProfile(desk);
  const table = path.join(writeFiles(desk.home, { 'Größe 1.csv': 'a,b\n' }), 'Größe 1.csv');
  const dir = desk.writeApp(CALLING_APPS.R);
  const port = String(await getPort({ host: '127.0.0.1' }));
  const shell = await desk.launch(dir, { env: { HTTR_PORT: port } });
  const page = await shell.appPage();
  expect(await evaluate(page, 'c(Sys.getenv("DB_HOST"), toupper("é"))')).toBe('from-profile, É');

  await evaluate(page, 'browseURL("~/Größe 1.csv")');
  await expect.poll(last).toBe(table);
  await evaluate(page, `shell.exec("${WEB}")`);
  await expect.poll(last).toBe(WEB);
  await evaluate(page, 'f <- tempfile(); writeLines("notes", f); file.show(f, delete.file = TRUE)');
  await expect.poll(last).toMatch(/\.txt$/);
  const notes = last();

  const cancelled = await start(page, 'file.choose()');
  await display.answerDialog('^Open File', { key: 'Escape' });
  expect(await cancelled()).toBe('file choice cancelled');
  const saved = await bookmark(page, 'first');

  const provider = await startServer((_request, response) => {
    response.setHeader('content-type', 'application/json').end('{"access_token": "granted"}');
  });
  const signIn = `site <- httr::oauth_endpoint(base_url = "${provider.origin}", authorize = "auth", access = "token")
    httr::oauth2.0_token(site, httr::oauth_app("t", "id", "none"), cache = FALSE)$credentials$access_token`;
  const token = await start(page, signIn);
  await expect.poll(last).toContain(`${provider.origin}/auth?`);
  await fetch(`http://127.0.0.1:${port}/?code=42`);
  expect(await token()).toBe('granted');
  const second = await start(
    page,
    `client <- httr2::oauth_client("id", "${provider.origin}/token")
    httr2::oauth_flow_auth_code(client, "${provider.origin}/second", port = ${port})$access_token`,
  );
  await expect.poll(last).toContain(`${provider.origin}/second?`);
  await fetch(
    `http://127.0.0.1:${port}/?code=42&state=${new URL(last()).searchParams.get('state')}`,
  );
  expect(await second()).toBe('granted');
  // A sign-in that is never finished does not hold up a quit. Nothing visits its address.
  await start(
    page,
    'gargle::credentials_user_oauth2("email", httr::oauth_app("t", "id", "none"), cache = FALSE)',
  );
  await expect.poll(last).toContain('accounts.google.com');
  await shell.quit();
  expect(shell.log()).not.toContain('did not stop');
  expect(opened().filter(({ pid }) => !isAlive(pid))).toEqual([]);
  expect(fs.readFileSync(notes, 'utf8')).toBe('notes\n');

  const confined = await reopenConfined(desk, dir, saved);
  expect(await evaluate(confined.page, 'Sys.getenv("DB_HOST")')).toBe('');
  expect(await evaluate(confined.page, 'plot(1); names(dev.cur())')).toBe('pdf');
  const chosen = await start(confined.page, 'readLines(choose.files(caption = "Pick it"))');
  await display.answerDialog('Pick it', { text: notes });
  expect(await chosen()).toBe('notes');
  const shown = await start(
    confined.page,
    'writeLines("x,y", "/tmp/made.csv"); browseURL("file:///tmp/made.csv")',
  );
  await display.answerDialog(QUESTION, { key: 'alt+o' });
  await shown();
  await expect.poll(last).toMatch(/made\.csv$/);
  expect(fs.readFileSync(last(), 'utf8')).toBe('x,y\n');
  // Nor does a dialog that nobody answers.
  await start(confined.page, 'file.choose()');
  await expect.poll(() => display.windows('^Open File')).not.toEqual([]);
  expect(await confined.shell.quit()).toBe(0);
  expect(confined.shell.log()).not.toContain('did not stop');
});

test('Python opens and bookmarks; confined, it opens only what the user agrees to', async ({
  desk,
  display,
}) => {
  const opened = useViewer(desk);
  const targets = () => opened().map(({ target }) => target);
  const table = path.join(writeFiles(desk.home, { 'my table.csv': 'a,b\n' }), 'my table.csv');
  const dir = desk.writeApp(CALLING_APPS.Python);
  const shell = await desk.launch(dir);
  const native = await shell.appPage();
  expect(await evaluate(native, `webbrowser.open_new_tab("${WEB}")`)).toBe('True');
  await expect.poll(targets).toEqual([WEB]);
  await evaluate(native, `os.startfile(Path("${table}").as_uri())`);
  await expect.poll(targets).toEqual([WEB, table]);
  expect(await evaluate(native, 'os.startfile("absent.csv")')).toContain('No such file');
  const saved = await bookmark(native, 'first');
  await shell.quit();
  expect(opened().filter(({ pid }) => !isAlive(pid))).toEqual([]);

  const { page, data } = await reopenConfined(desk, dir, saved);
  writeFiles(data, { 'run.sh': 'true', 'report.txt': 'checked' });
  fs.symlinkSync('/bin/sh', path.join(data, 'link.pdf'));
  for (const target of [`${data}/run.sh`, `${data}/link.pdf`, data, `file://${table}`]) {
    expect(await evaluate(page, `os.startfile("${target}")`)).toContain('This app may open');
  }
  await display.answerDialog('Not opened');

  const declined = await start(page, `webbrowser.open("${WEB}")`);
  await display.answerDialog(QUESTION, { key: 'Return' });
  expect(await declined()).toBe('False');

  const agreed = await start(page, `webbrowser.open("${data}/report.txt")`);
  await expect.poll(() => display.windows(QUESTION)).not.toEqual([]);
  writeFiles(data, { 'report.txt': '#!/bin/sh' });
  await display.answerDialog(QUESTION, { key: 'alt+o' });
  expect(await agreed()).toBe('True');
  await expect.poll(targets).toHaveLength(3);
  expect(fs.readFileSync(targets()[2], 'utf8')).toBe('checked');
});
