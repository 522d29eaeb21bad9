import { once } from 'node:events';
import { chromium, expect, type Page } from '@playwright/test';
import WebSocket from 'ws';
import type { Started } from '../support/desk.js';

export type Visitor = (page: Page) => Promise<void>;

const APP_ORIGIN = 'http://127.0.0.1';
const PATIENTLY = { timeout: 120_000, intervals: [200] };

/** Waits for the app's greeting, has `visitor` work in its page, and quits. */
export async function visit(started: Started, visitor: Visitor, agrees = false): Promise<void> {
  const address = /DevTools listening on ws:\/\/([\d.:]+)\//;
  await expect.poll(() => started.stderr, PATIENTLY).toMatch(address);
  const devTools = `http://${address.exec(started.stderr)![1]}`;

  // Playwright can lose a page that is made while it connects, so it comes only afterwards.
  let shown = '';
  const look = async () => (shown = await whatIsShown(devTools, agrees));
  await expect.poll(look, PATIENTLY).toMatch(/^(greeting: Hello|error|question)/m);
  expect(shown, 'The app opens with no question and no error.').toMatch(/^greeting: Hello/m);

  const browser = await chromium.connectOverCDP(devTools);
  const pages = browser.contexts().flatMap((context) => context.pages());
  await visitor(pages.find((page) => page.url().startsWith(APP_ORIGIN))!);
  started.child.kill();
  await started.finished;
}

/** A line for each page. With `agrees`, a question gets its default answer. */
async function whatIsShown(devTools: string, agrees: boolean): Promise<string> {
  const expression = `(() => {
    const greeting = document.querySelector('#greeting');
    if (greeting) return 'greeting: ' + greeting.textContent;
    const { view } = document.body.dataset;
    const isQuestion = ['confirm-packages', 'pick-runtime'].includes(view);
    if (isQuestion && ${agrees}) return document.querySelector('.primary').click();
    return (isQuestion ? 'question' : view) + ': ' + document.body.innerText.replaceAll('\\n', ' ');
  })()`;
  const response = await fetch(`${devTools}/json/list`);
  const targets: Record<string, string>[] = await response.json();
  const pages = targets.filter(({ type, url }) => type === 'page' && url.includes('://'));
  const lines = pages.map((page) => evaluate(page.webSocketDebuggerUrl, expression));
  return (await Promise.all(lines)).join('\n');
}

/** Gives no text for a page that closes or is busy meanwhile. */
async function evaluate(address: string, expression: string): Promise<string> {
  const socket = new WebSocket(address).on('error', () => {});
  const signal = AbortSignal.timeout(5000);
  try {
    await once(socket, 'open', { signal });
    socket.send(JSON.stringify({ id: 1, method: 'Runtime.evaluate', params: { expression } }));
    const [reply] = await Promise.race(
      ['message', 'close'].map((it) => once(socket, it, { signal })),
    );
    return JSON.parse(String(reply)).result?.result?.value ?? '';
  } catch {
    return '';
  } finally {
    socket.terminate();
  }
}
