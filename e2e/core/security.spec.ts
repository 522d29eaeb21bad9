import fs from 'node:fs';
import WebSocket from 'ws';
import { expectSandboxed } from '../export/normal-user.js';
import { backendPid, expectLiveApp, pyApp, rApp, startServer } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import type { LaunchedShell } from '../support/launched-shell.js';
import { descendantsOf } from '../support/processes.js';

const DEV_TOOLS_ITEM = 'Toggle Developer Tools';

// Each shows the secret that its session came with, and prints it, as a careless app might.
const revealing = {
  R: rApp({
    ui: 'textOutput("secret"), textOutput("inherited")',
    server: `output$secret <- renderText(print(session$request$HTTP_SHINY_SHARED_SECRET))
      output$inherited <- renderText(Sys.getenv("SHINYDESK_SECRET", "unset"))`,
  }),
  Python: pyApp({
    ui: 'ui.output_text("secret"), ui.output_text("inherited")',
    server: `@render.text
def secret():
    print(session.http_conn.headers["shiny-shared-secret"])
    return session.http_conn.headers["shiny-shared-secret"]
@render.text
def inherited():
    return os.environ.get("SHINYDESK_SECRET", "unset")`,
  }),
};

/** What a WebSocket client is told before the connection ends. */
function socketMessages(url: string, headers = {}): Promise<string[]> {
  return new Promise((resolve) => {
    const messages: string[] = [];
    const socket = new WebSocket(url, { headers });
    socket.on('open', () => socket.send('{"method":"init","data":{}}'));
    socket.on('message', (data: Buffer) => {
      messages.push(data.toString());
      socket.terminate();
    });
    socket.on('error', () => {}).on('close', () => resolve(messages));
  });
}

for (const [language, files] of Object.entries(revealing)) {
  test(`${language} answers nothing without the secret, which stays out of sight`, async ({
    desk,
  }) => {
    linuxOnly();
    const shell = await desk.launch(desk.writeApp({ ...files, 'www/note.txt': 'private' }));
    const page = await shell.appPage();
    await expect(page.locator('#secret')).toHaveText(/^[0-9a-f]{64}$/);
    await expect(page.locator('#inherited')).toHaveText('unset');
    const secret = (await page.textContent('#secret'))!;
    const right = { 'Shiny-Shared-Secret': secret };
    const { origin, port } = new URL(page.url());

    const script = (await page.getAttribute('script[src]', 'src'))!;
    for (const path of ['', script, 'note.txt', '__shinydesk__/ping', 'session/x/upload/y']) {
      for (const headers of [{}, { 'Shiny-Shared-Secret': '0'.repeat(64) }]) {
        expect((await fetch(`${origin}/${path}`, { headers })).status, path).toBe(403);
      }
    }
    expect((await fetch(origin, { method: 'POST', body: 'x' })).status).toBe(403);
    expect((await fetch(`${origin}/__shinydesk__/ping`, { headers: right })).status).toBe(200);
    expect((await fetch(`${origin}/__shinydesk__/stop`, { headers: right })).status).toBe(403);
    expect(await page.evaluate(async () => (await fetch('/__shinydesk__/stop')).status)).toBe(403);
    const socket = `ws://127.0.0.1:${port}/websocket/`;
    expect(await socketMessages(socket)).toEqual([]);
    expect(await socketMessages(socket, right)).not.toEqual([]);
    await expectLiveApp(page);

    const hexPort = Number(port).toString(16).toUpperCase().padStart(4, '0');
    const listening = ['tcp', 'tcp6']
      .filter((table) => fs.existsSync(`/proc/net/${table}`))
      .flatMap((table) => fs.readFileSync(`/proc/net/${table}`, 'utf8').split('\n'))
      .map((line) => line.trim().split(/\s+/))
      .filter(([, local, , state]) => state === '0A' && local.endsWith(`:${hexPort}`));
    expect(listening.map(([, local]) => local)).toEqual([`0100007F:${hexPort}`]);

    const pid = await backendPid(page);
    const processes = descendantsOf(shell.pid);
    expect(processes.map((each) => each.pid)).toContain(pid);
    expect(JSON.stringify(processes) + page.url()).not.toContain(secret);
    await shell.quit();
    expect(shell.log()).toContain('[secret]');
    expect(shell.log()).not.toContain(secret);
  });
}

test("the app's page reaches neither Node nor the bridge, and is denied the rest", async ({
  desk,
}) => {
  const shell = await desk.launch(desk.writeApp(rApp()));
  const page = await shell.appPage();
  const names = ['require', 'process', 'module', 'Buffer', 'lifecycle', 'desktop', 'electron'];
  expect(await page.evaluate((all) => all.filter((name) => name in window), names)).toEqual([]);

  const outcomes = await page.evaluate(async () => {
    const failsOrNot = (promise: Promise<unknown>) =>
      promise.then(
        () => 'allowed',
        () => 'denied',
      );
    const webview = document.body.appendChild(document.createElement('webview'));
    return {
      lifecyclePage: await failsOrNot(fetch('shinydesk://shell/lifecycle.html')),
      camera: (await navigator.permissions.query({ name: 'camera' as PermissionName })).state,
      location: await failsOrNot(
        new Promise((ok, no) => navigator.geolocation.getCurrentPosition(ok, no)),
      ),
      // Until the user agrees.
      clipboard: (await navigator.permissions.query({ name: 'clipboard-read' as PermissionName }))
        .state,
      notifications: await Notification.requestPermission(),
      webview: 'loadURL' in webview ? 'allowed' : 'denied',
      popup: window.open('shinydesk://shell/lifecycle.html') ? 'allowed' : 'denied',
    };
  });
  expect(Object.entries(outcomes).filter(([, outcome]) => outcome !== 'denied')).toEqual([]);

  await page.evaluate(() => void (location.href = 'shinydesk://shell/lifecycle.html'));
  await expect.poll(() => shell.log().match(/Refused to open/g)).toHaveLength(2);
  await page.evaluate(() => (window as any).Shiny.setInputValue('name', 'still here'));
  await expect
    .poll(() => page.evaluate(() => document.body.textContent))
    .toContain('Hello still here');

  const main = await shell.electron.evaluate(async ({ webContents, session, ipcMain }) => {
    const [contents] = webContents.getAllWebContents();
    contents.openDevTools();
    await new Promise((resolve) => setTimeout(resolve, 500));
    // As a compromised renderer would send it.
    ipcMain.emit(
      'lifecycle:command',
      { sender: contents, senderFrame: contents.mainFrame },
      'quit',
    );
    return {
      preferences: (contents as any).getLastWebPreferences(),
      hasDevTools: contents.isDevToolsOpened(),
      hasOwnPartition: contents.session !== session.defaultSession,
    };
  });
  expect(main).toMatchObject({
    preferences: {
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webSecurity: true,
    },
    hasDevTools: false,
    hasOwnPartition: true,
  });
  await expect.poll(() => shell.log()).toContain('Refused a message');
  await expect(shell.clickMenu(DEV_TOOLS_ITEM)).rejects.toThrow('No menu item');
});

test("the secret goes to the app's origin alone, and not for a foreign frame", async ({ desk }) => {
  const other = await startServer((_request, response) => {
    response.writeHead(200, { 'content-type': 'text/html' }).end('<p>foreign</p>');
  });
  const redirect = `session$registerDataObj("go", NULL, function(data, request)
    list(status = 302L, headers = list(Location = "${other.origin}/redirected"), body = ""))`;
  const app = rApp({
    ui: `textOutput("redirect"), tags$iframe(src = "${other.origin}/frame")`,
    server: `output$redirect <- renderText(${redirect})`,
  });
  const page = await (await desk.launch(desk.writeApp(app))).appPage();
  await expect(page.locator('#redirect')).toContainText('session/');
  await page.evaluate(async (origin) => {
    await fetch(`${origin}/direct`, { mode: 'no-cors' });
    await fetch(document.getElementById('redirect')!.textContent!, { mode: 'no-cors' });
  }, other.origin);
  expect(other.requests.map(({ url }) => url!).toSorted()).toEqual([
    '/direct',
    '/frame',
    '/redirected',
  ]);
  expect(other.requests.filter(({ headers }) => 'shiny-shared-secret' in headers)).toEqual([]);

  const foreign = page.frames().find((frame) => frame.url().startsWith(other.origin))!;
  const reached = await foreign.evaluate(async (url) => {
    const script = Object.assign(document.createElement('script'), {
      src: `${url}shared/shiny.min.js`,
    });
    const socket = new WebSocket(`${url.replace('http', 'ws')}websocket/`);
    socket.onopen = () => socket.send('{"method":"init","data":{}}');
    return Promise.all([
      new Promise((tell) =>
        Object.assign(socket, { onmessage: () => tell(true), onclose: () => tell(false) }),
      ),
      new Promise((tell) =>
        document.body.append(
          Object.assign(script, { onload: () => tell(true), onerror: () => tell(false) }),
        ),
      ),
    ]);
  }, page.url());
  expect(reached).toEqual([false, false]);
});

test("Chromium's sandbox holds the lifecycle page and the app's page", async ({ desk }) => {
  linuxOnly();
  test.skip(process.getuid?.() === 0, 'Chromium has no sandbox for root. Use .ci/as-user.');
  const apps = [
    { id: 'one', name: 'One', path: 'one' },
    { id: 'two', name: 'Two', path: 'two' },
  ];
  for (const { path } of apps) desk.writeApp(rApp(), `suite/${path}`);
  const suite = desk.writeApp({ 'shinydesk.yml': JSON.stringify({ apps }) }, 'suite');
  const shell = await desk.launch(suite);
  // The processes of loaded pages: one that is still starting has not yet entered its sandbox.
  const expectPagesSandboxed = async () => {
    const pids = await shell.electron.evaluate(({ webContents }) =>
      webContents
        .getAllWebContents()
        .filter((contents) => /^(http|shinydesk):/.test(contents.getURL()))
        .map((contents) => contents.getOSProcessId()),
    );
    expectSandboxed(descendantsOf(shell.pid).filter(({ pid }) => pids.includes(pid)));
  };
  const launcher = await shell.view('launcher');
  await expectPagesSandboxed();
  await launcher.getByText('One', { exact: true }).click();
  await expectLiveApp(await shell.appPage());
  await expectPagesSandboxed();
});

// The shell serves its pages through a deprecated call for as long as Electron has that call.
const WITHOUT_BUFFER_PROTOCOL = `require('electron').app.on('session-created', ({ protocol }) => {
  protocol.registerBufferProtocol = undefined;
});`;

for (const [way, prelude] of [
  ['as usual', undefined],
  ['through protocol.handle', WITHOUT_BUFFER_PROTOCOL],
]) {
  test(`served ${way}, the lifecycle page has its bridge and runs no inline script`, async ({
    desk,
  }) => {
    const shell = await desk.launch(desk.writeApp(rApp({ setup: 'stop("no")' })), { prelude });
    const page = await shell.view('error');
    const hasOldCall = await shell.electron.evaluate(
      ({ session }) => !!session.fromPartition('lifecycle').protocol['registerBufferProtocol'],
    );
    if (prelude) expect(hasOldCall).toBe(false);
    expect(await page.evaluate(() => typeof window.lifecycle.retry)).toBe('function');
    await expect(
      page.evaluate(() => void (document.createElement('script').text = 'window.ran = true')),
    ).rejects.toThrow('TrustedScript');
    // A script that gets past Trusted Types must still be refused.
    const outcome = await page.evaluate(async () => {
      const refused = new Promise((resolve) =>
        document.addEventListener('securitypolicyviolation', ({ effectiveDirective }) => {
          if (effectiveDirective.startsWith('script-src')) resolve('refused');
        }),
      );
      const policy = (window as any).trustedTypes.createPolicy('any', { createScript: String });
      const text = policy.createScript('window.ran = true');
      document.body.append(Object.assign(document.createElement('script'), { text }));
      return 'ran' in window ? 'ran' : refused;
    });
    expect(outcome).toBe('refused');
  });
}

const inspectedPages = (shell: LaunchedShell) =>
  shell.electron.evaluate(({ webContents }) =>
    webContents
      .getAllWebContents()
      .filter((each) => each.isDevToolsOpened())
      .map((each) => each.getURL()),
  );
const THE_APP = [expect.stringContaining('http://127.0.0.1')];

test('ELECTRON_DEV_TOOLS opens the developer tools of an app that is not shipped', async ({
  desk,
}) => {
  const shell = await desk.launch(desk.writeApp(rApp()), { env: { ELECTRON_DEV_TOOLS: 'true' } });
  await shell.appPage();
  await expect.poll(() => inspectedPages(shell)).toEqual(THE_APP);
});

test('menu.show_dev_tools offers the developer tools, and opens none by itself', async ({
  desk,
}) => {
  const shell = await desk.launch(desk.writeApp(rApp({ config: 'menu: {show_dev_tools: true}' })));
  await expectLiveApp(await shell.appPage());
  expect(await inspectedPages(shell)).toEqual([]);
  await shell.clickMenu(DEV_TOOLS_ITEM);
  await expect.poll(() => inspectedPages(shell)).toEqual(THE_APP);
});
