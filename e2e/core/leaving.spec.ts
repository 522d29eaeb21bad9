import type { Frame, Page } from '@playwright/test';
import { backendPid, expectLiveApp, rApp, startServer } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { isAlive } from '../support/processes.js';

const QUESTION = 'Leave this page';
const STAY = { key: 'Escape' };

const guard = (page: Page | Frame) => page.evaluate('void (onbeforeunload = () => "unsaved")');
const unguard = (page: Page | Frame) => page.evaluate('onbeforeunload = null');
const closeItself = (page: Page) => page.evaluate(() => void setTimeout(close));

linuxOnly();

test('each way out asks about unsaved work, and a signal does not', async ({ desk, display }) => {
  const signIn = await startServer();
  for (const id of ['one', 'two']) desk.writeApp(rApp({ ui: `h1("${id}")` }), `suite/${id}`);
  const apps = ['one', 'two'].map((id) => ({ id, name: `App ${id}`, path: id }));
  const config = JSON.stringify({ apps, desktop: { allowed_origins: [signIn.origin] } });
  const dir = desk.writeApp({ '_shinyelectron.yml': config }, 'suite');
  const shell = await desk.launch(dir, { app: 'one' });
  let page = await shell.appPage();
  const pid = await backendPid(page);

  await test.step('a sign-in page that closes itself leads back to the app', async () => {
    await page.goto(signIn.origin);
    await closeItself(page);
    await expect.poll(() => page.isClosed()).toBe(true);
    page = await shell.appPage();
    expect(await backendPid(page)).toBe(pid);
  });

  await guard(page);
  await shell.electron.evaluate(({ BaseWindow }) => BaseWindow.getAllWindows()[0].close());
  await display.answerDialog(QUESTION, STAY);
  await unguard(page);

  const [popup] = await Promise.all([page.waitForEvent('popup'), page.evaluate(() => void open())]);
  await guard(popup);
  await shell.clickMenu('Back to Launcher');
  await display.answerDialog(QUESTION, STAY);
  await unguard(popup);

  await page.evaluate(() => document.body.append(document.createElement('iframe')));
  await expect.poll(() => page.frames()).toHaveLength(2);
  await page.frames()[1].evaluate(`addEventListener('beforeunload', (e) => e.preventDefault())`);
  await expectLiveApp(page);
  await desk.cli(['run', dir, '--app', 'two']);
  await display.answerDialog(QUESTION);
  await expect.poll(() => page.isClosed()).toBe(true);
  page = await shell.appPage();
  await expect(page.locator('h1')).toHaveText('two');
  expect(isAlive(pid)).toBe(false);

  await closeItself(page);
  await (await shell.view('launcher')).getByText('App one').click();
  page = await shell.appPage();

  await guard(page);
  void shell.quit();
  await expect.poll(() => display.windows(QUESTION)).not.toEqual([]);
  process.kill(shell.pid, 'SIGTERM');
  expect(await shell.exited).toBe(0);
  expect(shell.log()).not.toContain('[error]');
  await signIn.close();
});

test('a hung page does not block the way out', async ({ desk }) => {
  const shell = await desk.launch(desk.writeApp(rApp()));
  const page = await shell.appPage();
  await page.evaluate('void (onbeforeunload = () => { for (;;); })');
  expect(await shell.quit()).toBe(0);
  expect(shell.log()).toContain('does not answer');
});
