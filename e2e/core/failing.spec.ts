import fs from 'node:fs';
import path from 'node:path';
import { backendPid, expectLiveApp, pyApp, rApp } from '../support/apps.js';
import { expect, test } from '../support/fixtures.js';
import { writeFiles } from '../support/files.js';
import { isAlive } from '../support/processes.js';

test('an exit during start-up shows the cause, and Retry works once it is mended', async ({
  desk,
}) => {
  const dir = desk.writeApp(
    pyApp({
      setup: 'raise ValueError("the <b>data</b> is missing")',
      config: 'app: {name: 数据 – 2026}',
    }),
  );
  const shell = await desk.launch(dir);
  const view = await shell.view('error');
  await expect(view.locator('body')).toContainText('ValueError: the <b>data</b> is missing');
  await expect(view.getByRole('button', { name: 'View logs' })).toBeVisible();

  writeFiles(dir, pyApp());
  await view.getByRole('button', { name: 'Retry' }).click();
  await expectLiveApp(await shell.appPage());
});

test('a start that hangs shows progress, then ends at the deadline; Quit quits', async ({
  desk,
}) => {
  const dir = desk.writeApp(
    rApp({
      setup:
        'writeLines(as.character(Sys.getpid()), "pid"); message("loading data"); Sys.sleep(600)',
      config: 'lifecycle: {startup_timeout: 8000}\nsplash: {duration: 100}',
    }),
  );
  const shell = await desk.launch(dir);
  await expect((await shell.view('progress')).locator('body')).toContainText('Starting R');
  const view = await shell.view('error');
  await expect(view.locator('body')).toContainText('did not start within 8 seconds');
  await expect(view.locator('body')).toContainText('loading data');
  expect(isAlive(Number(fs.readFileSync(path.join(dir, 'pid'), 'utf8')))).toBe(false);

  await view
    .getByRole('button', { name: 'Quit' })
    .click()
    .catch(() => {});
  expect(await shell.exited).toBe(0);
});

test('a backend or a renderer that dies later brings the cause and Restart', async ({ desk }) => {
  const shell = await desk.launch(desk.writeApp(rApp({ server: 'message("last words")' })));
  process.kill(await backendPid(await shell.appPage()), 'SIGKILL');
  let view = await shell.view('error');
  await expect(view.locator('body')).toContainText('stopped unexpectedly');
  await expect(view.locator('body')).toContainText('last words');
  await view.getByRole('button', { name: 'Restart' }).click();

  const pid = await backendPid(await shell.appPage());
  if (process.platform === 'linux') {
    const open = fs.readdirSync(`/proc/${pid}/fd`).map((fd) => `/proc/${pid}/fd/${fd}`);
    const files = open.filter((link) => fs.existsSync(link)).map((link) => fs.readlinkSync(link));
    expect(files.filter((file) => /\.pak$|leveldb|\.org\.chromium/.test(file))).toEqual([]);
  }
  const renderer = await shell.electron.evaluate(({ webContents }) =>
    webContents.getAllWebContents()[0].getOSProcessId(),
  );
  process.kill(renderer, 'SIGKILL');
  view = await shell.view('error');
  await expect(view.locator('body')).toContainText('window stopped working');
  await expect.poll(() => isAlive(pid)).toBe(false);
  await view.getByRole('button', { name: 'Restart' }).click();
  await expectLiveApp(await shell.appPage());
});

test('a UI that fails shows the error view, not a bare server page', async ({ desk }) => {
  const dir = desk.writeApp({
    'app.R': 'shiny::shinyApp(function(request) stop("no such theme"), function(input, output) {})',
  });
  const view = await (await desk.launch(dir)).view('error');
  await expect(view.locator('body')).toContainText('could not build its page');
  await expect(view.locator('body')).toContainText('no such theme');
});
