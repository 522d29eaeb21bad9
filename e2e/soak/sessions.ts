import { setTimeout as delay } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { expectLiveApp, pyApp, rApp } from '../support/apps.js';
import { expect } from '../support/fixtures.js';
import type { LaunchedShell } from '../support/launched-shell.js';
import { dropSockets } from '../support/sleep.js';

// Each keeps on the server all that the page has sent as `step`, and fails on `fail`.
export const countingR = (id: string, setup = '') =>
  rApp({
    setup,
    ui: `div(id = "app-${id}"), textOutput("steps")`,
    server: `steps <- reactiveVal(character())
      observeEvent(input$step, steps(c(steps(), input$step)))
      output$steps <- renderText(steps())
      observeEvent(input$fail, stop("on purpose"))`,
  });

export const countingPython = (id: string) =>
  pyApp({
    ui: `ui.div(id="app-${id}"), ui.output_text("steps")`,
    server: `seen = reactive.value([])
@reactive.effect
@reactive.event(input.step)
def _():
    seen.set([*seen(), input.step()])
@render.text
def steps():
    return " ".join(seen())
@reactive.effect
@reactive.event(input.fail)
def _():
    raise ValueError("on purpose")`,
  });

export const SESSION_ENDS = [`Shiny.setInputValue('fail', true)`, 'Shiny.shinyapp.$socket.close()'];

/** The app's page, if it is shown and its server answers at this moment. */
export async function answeringPage(shell: LaunchedShell, id: string): Promise<Page | undefined> {
  const [page] = shell.pages('http://127.0.0.1');
  if (!page || shell.pages('shinydesk://').length > 0) return undefined;
  const name = String(Date.now());
  try {
    if ((await page.locator(`#app-${id}`).count()) === 0) return undefined;
    await page.fill('#name', name, { timeout: 2000 });
    await page.getByText(`Hello ${name}`).waitFor({ timeout: 2000 });
    return page;
  } catch {
    return undefined;
  }
}

/** Drops the sockets while messages pass both ways. The server must then have each one, once. */
export async function expectDropLosesNothing(shell: LaunchedShell, page: Page, afterMs: number) {
  const before = await page.locator('#steps').textContent();
  await page.evaluate(`{
    window.sent = [];
    const send = () => {
      sent.push('s' + sent.length);
      Shiny.setInputValue('step', sent.at(-1), { priority: 'event' });
    };
    send();
    window.sending = setInterval(send, 50);
  }`);
  await delay(afterMs);
  await dropSockets(shell);
  const sent = await page.evaluate<string[]>('clearInterval(sending), sent');
  await expect(page.locator('#steps')).toHaveText([before, ...sent].join(' '));
}

/** The user must be told, and Reload must give a new session. */
export async function expectEndIsMendable(shell: LaunchedShell, page: Page, end: string) {
  const notices = () => shell.pages('shinydesk://notice');
  await page.evaluate(end);
  await expect.poll(notices).toHaveLength(1);
  const reloaded = page.waitForEvent('load');
  await notices()[0].getByRole('button', { name: 'Reload' }).click({ noWaitAfter: true });
  await reloaded;
  await expectLiveApp(page);
  await expect.poll(notices).toEqual([]);
}
