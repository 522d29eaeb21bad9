import { once } from 'node:events';
import fs from 'node:fs';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import type { Frame, Page } from '@playwright/test';
import { WebSocketServer } from 'ws';
import { expectLiveApp, pyApp, rApp } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { dropSockets } from '../support/sleep.js';

linuxOnly();

// Each counts clicks on the server, reads an upload, and sends numbered ticks all the time.
const APPS = {
  R: rApp({
    ui: `actionButton("add", "Add"), fileInput("file", "File"), textOutput("state"), textOutput("sent"), textOutput("size"), downloadLink("large")`,
    server: `count <- reactiveVal(0)
      observeEvent(input$add, count(count() + 1))
      output$state <- renderText(paste(count(), if (!is.null(input$file)) readLines(input$file$datapath)))
      output$sent <- renderText(with(as.list(session$request), paste(req(session$request$HTTP_COOKIE), HTTP_ACCEPT_LANGUAGE, HTTP_USER_AGENT)))
      output$size <- renderText(nchar(input$big))
      observeEvent(input$big, session$sendCustomMessage("echo", input$big))
      output$large <- downloadHandler("a.bin", function(file) writeBin(raw(5e7), file))
      ticks <- 0
      observe({ req(input$ticking); invalidateLater(50); session$sendCustomMessage("tick", ticks <<- ticks + 1) })`,
  }),
  'sandboxed Python': pyApp({
    config: 'permissions: {sandbox: true, network: false}',
    setup: 'import itertools\nfrom shiny import req',
    ui: `ui.input_action_button("add", "Add"), ui.input_file("file", "File"), *map(ui.output_text, ["state", "sent", "size"]), ui.download_link("large", "Large")`,
    server: `count, ticks = reactive.value(0), itertools.count(1)
@reactive.effect
@reactive.event(input.add)
def _():
    count.set(count() + 1)
@render.text
def state():
    return f"{count()} {open(input.file()[0]['datapath']).read() if input.file() else ''}"
@render.text
def sent():
    return " ".join(session.http_conn.headers[name] for name in ["cookie", "accept-language", "user-agent"])
@render.text
def size():
    return len(input.big())
@reactive.effect
async def _():
    await session.send_custom_message("echo", input.big())
@render.download(filename="a.bin")
def large():
    yield from [bytes(10**6)] * 50
@reactive.effect
async def _():
    req(input.ticking())
    reactive.invalidate_later(0.05)
    await session.send_custom_message("tick", next(ticks))`,
  }),
};

const upload = (page: Page, text: string) =>
  page.setInputFiles('#file', { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from(text) });

/** Leaves a download and an upload half done. */
async function startTransfers(page: Page, file: string): Promise<void> {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Network.enable');
  await devTools.send('Network.emulateNetworkConditions', {
    offline: false,
    latency: 0,
    downloadThroughput: 100_000,
    uploadThroughput: 100_000,
  });
  const kind = await page.evaluate(
    `fetch(large.href).then(({ headers }) => headers.get('content-disposition'))`,
  );
  expect(kind).toContain('a.bin');
  fs.writeFileSync(file, Buffer.alloc(10e6));
  await page.setInputFiles('#file', file);
  const bar = page.locator('#file_progress .progress-bar');
  await expect(bar).toHaveAttribute('style', /width: [1-9]\d?%/);
}

async function expectCount(where: Page | Frame, count: number): Promise<void> {
  await expect(where.locator('#state')).toHaveText(new RegExp(`^${count - 1}`));
  await where.locator('#add').dispatchEvent('click');
  await expect(where.locator('#state')).toHaveText(new RegExp(`^${count}`));
}

for (const [name, files] of Object.entries(APPS)) {
  test(`${name}: the sessions of a page, a frame and a pop-up outlast a sleep`, async ({
    desk,
  }) => {
    const shell = await desk.launch(desk.writeApp(files));
    const page = await shell.appPage();
    await expectLiveApp(page, 'typed');
    await upload(page, 'before\n');
    await expect(page.locator('#state')).toHaveText('0 before');

    const opened = shell.electron.waitForEvent('window');
    await page.evaluate(() => {
      document.cookie = 'visitor=known; max-age=600';
      const frame = Object.assign(document.createElement('iframe'), { src: '?frame', name: 'in' });
      // A frame that is touched this early keeps its first global object.
      document.body.appendChild(frame).contentWindow!.document.hasFocus();
      window.open('?popup');
    });
    const popup = await opened;
    await expect(page.frameLocator('iframe').locator('#state')).toHaveText('0');
    const sessions = [page, page.frame('in')!, popup];
    for (const each of sessions) await expectCount(each, 1);
    await expect(popup.locator('#sent')).toHaveText(/^visitor=known \w\w\S* Mozilla.*Chrome/);

    await page.evaluate(() => {
      const { Shiny, jQuery } = window as any;
      const seen: unknown[] = ((window as any).seen = []);
      Shiny.addCustomMessageHandler('tick', (tick: number) => seen.push(tick));
      jQuery(document).on('shiny:disconnected', () => seen.push('disconnected'));
      Shiny.setInputValue('ticking', true);
    });
    const seen = () => page.evaluate<unknown[]>('seen');
    await expect.poll(seen).not.toEqual([]);
    await startTransfers(page, path.join(desk.home, 'large.bin'));
    await dropSockets(shell);

    for (const each of sessions) await expectCount(each, 2);
    await expect(page.locator('#state')).toHaveText('2 before');
    await expect(page.locator('#greeting')).toHaveText('Hello typed');
    const ticks = await seen();
    expect(ticks).toEqual(ticks.map((_tick, index) => index + 1));
    await upload(page, 'after\n');
    await expect(page.locator('#state')).toHaveText('2 after');

    const isEchoed = await page.evaluate(`new Promise((resolve) => {
      // Its 14 bytes do not divide a part, so some parts end within a character.
      const big = 'xxxxxxxx€€'.repeat(2e6);
      Shiny.addCustomMessageHandler('echo', (text) => resolve(text === big));
      Shiny.setInputValue('big', big);
    })`);
    expect(isEchoed).toBe(true);
    await expect(page.locator('#size')).toHaveText('20000000');
    // A session that does end is still heard of.
    await page.evaluate('Shiny.shinyapp.$socket.close()');
    await expect.poll(seen).toContain('disconnected');
  });
}

test("an app's own sockets work, and a page that leaves ends its session", async ({ desk }) => {
  const other = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  other.on('connection', (socket, { headers }) => socket.send(Object.keys(headers).join()));
  await once(other, 'listening');
  const app = pyApp({
    ui: `ui.tags.script("Shiny.createSocket = () => (window.own = new WebSocket('/websocket/?own'))")`,
    server: `session.on_ended(lambda: print("a session ended"))`,
  });
  const echo = `from starlette.applications import Starlette
from starlette.routing import Mount, WebSocketRoute
async def echo(socket):
    await socket.accept("second", [(b"set-cookie", b"route=7; Path=/")])
    for _ in range(3):
        await socket.send_bytes(await socket.receive_bytes())
    await socket.close(4001, "done")
app = Starlette(routes=[WebSocketRoute("/echo/websocket/", echo), Mount("/", app)])`;
  const shell = await desk.launch(desk.writeApp({ 'app.py': `${app['app.py'] as string}${echo}` }));
  const page = await shell.appPage();
  await expectLiveApp(page);
  expect(await page.evaluate('own instanceof WebSocket && own.readyState === own.OPEN')).toBe(true);

  const echoed = await page.evaluate(async () => {
    const socket = new WebSocket(`ws://${location.host}/echo/websocket/`, ['first', 'second']);
    const blobs: Blob[] = [];
    socket.addEventListener('message', ({ data }) => blobs.push(data));
    await new Promise((resolve) => socket.addEventListener('open', resolve));
    const bytes = new TextEncoder().encode('abcd');
    for (const data of [new Blob(['blob']), bytes.subarray(1, 3), bytes.buffer]) socket.send(data);
    bytes.fill(0);
    const { code, reason } = await new Promise<CloseEvent>((resolve) =>
      socket.addEventListener('close', resolve),
    );
    return [socket.protocol, ...(await Promise.all(blobs.map((b) => b.text()))), code, reason];
  });
  expect(echoed).toEqual(['second', 'blob', 'bc', 'abcd', 4001, 'done']);
  await expect.poll(() => page.evaluate(() => document.cookie)).toBe('route=7');

  const url = `ws://127.0.0.1:${(other.address() as AddressInfo).port}/websocket/`;
  const firstEvent = (isThroughShell: boolean) =>
    page.evaluate(
      ([address, asksShell]) =>
        new Promise((resolve) => {
          const { port1, port2 } = new MessageChannel();
          const source = asksShell ? port1 : new WebSocket(address);
          Object.assign(source, { onmessage: ({ data }: MessageEvent) => resolve(data) });
          const request = { data: { url: address, protocols: [] }, ports: [port2] };
          if (asksShell) dispatchEvent(new MessageEvent('shinydesk:socket', request));
        }),
      [url, isThroughShell] as const,
    );
  expect(await firstEvent(true)).toMatchObject({ type: 'close', code: 1006 });
  expect(other.clients.size).toBe(0);
  expect(await firstEvent(false)).toMatch(/^(?!.*secret).*origin/);

  expect(shell.log()).not.toContain('a session ended');
  await page.reload();
  await expect.poll(() => shell.log()).toContain('a session ended');
  await expectLiveApp(page);
  other.close();
});
