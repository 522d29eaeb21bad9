import fs from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { backendPid, expectLiveApp, pyApp, rApp } from '../support/apps.js';
import { expect, test } from '../support/fixtures.js';
import type { LaunchedShell } from '../support/launched-shell.js';

const notices = (shell: LaunchedShell) => shell.pages('shinydesk://notice');

async function noticeOf(shell: LaunchedShell): Promise<Page> {
  await expect.poll(() => notices(shell)).toHaveLength(1);
  return notices(shell)[0];
}

// Each ends itself in every known way when a session ends, and then notes that end in a file.
const selfStopping = {
  R: rApp({
    setup: 'onStop(function() file.create("stopped"))',
    ui: 'actionButton("fail", "Fail"), actionButton("leave", "Leave")',
    server: `session$onSessionEnded(stopApp)
      onStop(function() { shiny::stopApp(); q("no"); file.create("ran on") })
      session$onSessionEnded(function() later::later(function() quit("no")))
      session$onSessionEnded(function() if (file.exists("fail")) tools::pskill(Sys.getpid()))
      session$onSessionEnded(function() cat("x", file = "ends", append = TRUE))
      if (file.exists("fail")) readRDS("not-shipped.rds")
      observeEvent(input$fail, stop("no column <b>dose</b>"))
      observeEvent(input$leave, session$close())`,
  }),
  Python: pyApp({
    setup: `import asyncio, atexit, signal, sys, threading
atexit.register(lambda: open("stopped", "w").close())`,
    ui: 'ui.input_action_button("fail", "Fail"), ui.input_action_button("leave", "Leave")',
    server: `async def exit_soon():
    sys.exit(0)
session.on_ended(sys.exit)
session.on_ended(app.stop)
session.on_ended(lambda: (os._exit(0), open("ran on", "w")))
session.on_ended(lambda: os.kill(os.getpid(), signal.SIGTERM))
session.on_ended(lambda: threading.Timer(0, os._exit, [0]).start())
session.on_ended(lambda: [asyncio.create_task(exit_soon())])
session.on_ended(lambda: print("x", end="", file=open("ends", "a"), flush=True))
if os.path.exists("fail"):
    open("not-shipped.rds")
@reactive.effect
@reactive.event(input.fail)
def _():
    raise ValueError("no column <b>dose</b>")
@reactive.effect
@reactive.event(input.leave)
async def _():
    await session.close()`,
  }),
};

for (const [language, files] of Object.entries(selfStopping)) {
  test(`${language}: an app that stops with its session outlasts errors, links and windows`, async ({
    desk,
  }) => {
    const dir = desk.writeApp({ ...files, fail: '' });
    const inApp = (name: string) => path.join(dir, name);
    const ends = () => fs.existsSync(inApp('ends')) && fs.readFileSync(inApp('ends')).length;
    const shell = await desk.launch(dir);
    const page = await shell.appPage();

    // A start that lost its port to another test has stopped once already.
    fs.rmSync(inApp('stopped'), { force: true });
    let notice = await noticeOf(shell);
    await expect(notice.locator('pre')).toContainText('not-shipped.rds');
    fs.rmSync(inApp('fail'));
    await notice.getByRole('button', { name: 'Reload' }).click({ noWaitAfter: true });
    const pid = await backendPid(page);
    await expect.poll(() => notices(shell)).toEqual([]);

    await expectLiveApp(page, 'my work');
    await page.click('#fail');
    notice = await noticeOf(shell);
    await expect(notice.locator('pre')).toHaveText(/^.*Error.*: no column <b>dose<\/b>$/);
    await expect(notice.getByRole('button', { name: 'View logs' })).toBeVisible();
    await expect(page.locator('#name')).toHaveValue('my work');
    expect(await page.evaluate(() => 'notice' in window)).toBe(false);
    await expect(page.locator('body')).not.toContainText('no column');

    await page.goto('about:blank');
    await page.goBack();
    await expectLiveApp(page);
    await page.evaluate(() => void setTimeout(() => (location.search = 'ticket=1')));
    await page.waitForURL(/ticket=1/);
    await expectLiveApp(page);
    await expect.poll(ends).toBe(3);

    const [second] = await Promise.all([
      page.waitForEvent('popup'),
      page.evaluate(() => void open('/')),
    ]);
    expect(await backendPid(second)).toBe(pid);
    await second.evaluate(() => void setTimeout(close));
    await expect.poll(ends).toBe(4);
    await expectLiveApp(page, 'still here');
    expect([await backendPid(page), notices(shell)]).toEqual([pid, []]);
    expect(fs.existsSync(inApp('stopped'))).toBe(false);

    // One quit by the app's own button, and one by the user.
    if (language === 'R') expect(await shell.quit()).toBe(0);
    else await page.click('#leave');
    expect(await shell.exited).toBe(0);
    expect(['stopped', 'ran on'].map((name) => fs.existsSync(inApp(name)))).toEqual([true, false]);
    expect(shell.log()).not.toMatch(/\[error]|did not stop/);
  });
}

test("an app's own notice is kept, and its button that closes the session quits", async ({
  desk,
}) => {
  const shell = await desk.launch(
    desk.writeApp(
      rApp({
        ui: 'actionButton("fail", "Fail"), actionButton("leave", "Leave")',
        server: `session$onSessionEnded(stopApp)
          observeEvent(input$fail, stop("broken"))
          observeEvent(input$leave, session$close())`,
      }),
    ),
  );
  const page = await shell.appPage();
  const scripts = {
    handler: `$(document).on('shiny:disconnected', () => Shiny.notifications.show({ html: 'Gone' }))`,
    styleSheet: `$('head').append('<style>#shiny-disconnected-overlay::after { content: "Gone" }</style>')`,
    silentHandler: `$(document).on('shiny:disconnected', () => console.log('Gone'))`,
  };
  let count = 0;
  for (const [name, script] of Object.entries(scripts)) {
    await expectLiveApp(page);
    await page.evaluate(`void ${script}`);
    await page.click('#fail');
    await expect.poll(() => shell.log().match(/session has ended/g)?.length).toBe(++count);
    const views = await shell.electron.evaluate(
      ({ BaseWindow }) => BaseWindow.getAllWindows()[0].contentView.children.length,
    );
    expect([name, views]).toEqual([name, name === 'silentHandler' ? 2 : 1]);
    await page.reload();
  }
  await expectLiveApp(page);
  await page.click('#leave');
  expect(await shell.exited).toBe(0);
});
