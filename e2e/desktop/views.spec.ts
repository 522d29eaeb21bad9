import fs from 'node:fs';
import path from 'node:path';
import { failure } from '../../src/shared/failure.js';
import { message } from '../../src/shared/messages.js';
import { pyApp, startServer } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { resources, root } from '../support/paths.js';
import { expectAccessible, setTheme, STATES, stateSender, THEMES } from './page-tools.js';
import { recordOutsideLinks, suiteOf } from './window-tools.js';

const example = path.join(root, 'examples', 'suite');
const logo = fs.readFileSync(path.join(resources, 'icons', 'icon-256.png'));

test('each view is accessible in both themes, and progress is told', async ({ desk }) => {
  const shell = await desk.launch(example);
  const page = await shell.view('launcher');
  const send = await stateSender(shell, page);
  for (const [name, state] of Object.entries({
    launcher: { view: 'launcher' },
    ...STATES,
  } as const)) {
    await send(state);
    for (const theme of THEMES) {
      await setTheme(shell, page, theme);
      await expect(page.locator('html')).toHaveCSS('color-scheme', theme);
      await expectAccessible(page, `${name}-${theme}`);
    }
  }

  await send(STATES.progress);
  const bar = page.getByRole('progressbar');
  await expect(bar).toHaveAttribute('aria-valuenow', '62');
  await expect(page.getByRole('status')).toHaveText('Downloading R 4.5.1 50%');
  await page.getByRole('button', { name: 'Back to Launcher' }).focus();
  await send({ ...STATES.progress, detail: 'Starting', percent: undefined });
  await expect(bar).not.toHaveAttribute('aria-valuenow');
  await expect(page.getByRole('button')).toBeFocused();

  const spinner = page.locator('.spinner');
  const angle = () => spinner.evaluate((element) => getComputedStyle(element).rotate);
  await expect.poll(angle).not.toBe(await angle());
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const still = await angle();
  await page.waitForTimeout(500);
  expect(await angle()).toBe(still);

  for (const style of ['bar', 'dots'] as const) {
    await send(STATES.stopping);
    const preloader = { style, message: 'Wait...', background: null, showsDetail: false };
    await send(STATES.progress, { preloader });
    await expect(spinner).toHaveCount(0);
    await expect(page.locator('.dots')).toHaveCount(style === 'dots' ? 1 : 0);
    await expect(page.getByRole('heading')).toHaveText('Wait...');
    await expect(page.locator('body')).not.toContainText('Downloading');
    await expectAccessible(page, `progress-${style}`);
  }
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  const lastDot = () =>
    page
      .locator('.dots i')
      .last()
      .evaluate((dot) => getComputedStyle(dot).opacity);
  for (const opacity of ['1', '0']) await expect.poll(lastDot, { intervals: [50] }).toBe(opacity);

  await send(STATES.error);
  await expect(page.getByRole('button', { name: 'Retry' })).toBeFocused();
  await send({ ...STATES.error, wasRunning: true }, { errorShowsLog: false });
  await expect(page.getByRole('button', { name: 'Restart' })).toBeFocused();
  await expect(page.locator('body')).not.toContainText('sales.csv');
});

test('markup in a name, a description, a question or an error stays text', async ({ desk }) => {
  const markup = '<img src=x onerror=alert(1)><b>&amp;</b>';
  const app = { name: markup, description: markup };
  const config = { app, splash: { text: markup }, preloader: { message: markup } };
  const broken = pyApp({ setup: `raise SystemExit("${markup}")` });
  const shell = await desk.launch(desk.writeApp(suiteOf([app, app], broken, config)));
  const page = await shell.view('launcher');
  const expectAsText = async (times: number) => {
    const count = async () => (await page.locator('main').innerText()).split(markup).length - 1;
    await expect.poll(count).toBe(times);
    await expect(page.locator('main :is(b, img[src])')).toHaveCount(0);
  };
  await expectAsText(6);

  await page.getByRole('button').first().click();
  await shell.view('error');
  await expect(page.locator('pre')).toContainText(markup);
  await page.getByRole('button', { name: 'Copy details' }).click();
  await expect(page.getByRole('status')).toHaveText('Copied');
  const copied = () => shell.electron.evaluate(({ clipboard }) => clipboard.readText());
  await expect.poll(copied).toContain(await page.getByRole('heading', { level: 1 }).innerText());

  const send = await stateSender(shell, page);
  const appId = 'app0';
  await send({ view: 'splash', appId });
  await expectAsText(2);
  await send({ view: 'progress', appId, detail: markup });
  await expectAsText(3);
  const packages = [{ name: markup, wanted: markup, installed: markup }];
  await send({ ...STATES.packages, appId, packages, destination: markup });
  await expectAsText(5);
  const options = [{ version: markup, origin: markup, executable: markup }];
  await send({ ...STATES.runtime, appId, options });
  await expectAsText(4);
  const failed = failure('folder-out-of-reach', {
    folder: markup,
    advice: message('advice.retry-or-install-anew', { runtime: markup }),
    log: markup,
  });
  await send({ ...STATES.error, appId, failure: failed });
  await expectAsText(4);
});

test('the brand and the splash keys take effect, and text stays readable', async ({ desk }) => {
  linuxOnly();
  const config = `
app: { name: Harbour }
splash: { text: One moment, text_color: '#eaeaea', background: '#1a1a2e', duration: 600000 }
preloader: { background: oklch(0.6 0.1 150) }
`;
  const brand = `
color:
  palette: { sand: '#fdf6e3', sea: '#005f73' }
  background: sand
  foreground: sea
  primary: gold
logo: logo.png
typography:
  fonts: [{ family: House, source: file, files: [{ path: house.ttf }] }]
  base: House
`;
  const dir = desk.writeApp({
    ...pyApp({ config }),
    '_brand.yml': brand,
    'logo.png': logo,
    'house.ttf': fs.readFileSync('/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf'),
  });
  const shell = await desk.launch(dir);
  const page = await shell.view('splash');
  const html = page.locator('html');
  await expect(html).toHaveCSS('background-color', 'rgb(26, 26, 46)');
  await expect(page.locator('.caption')).toHaveText('One moment');
  await expect(page.locator('.caption')).toHaveCSS('color', 'rgb(234, 234, 234)');
  await expect(page.locator('.logo')).toHaveJSProperty('naturalWidth', 256);
  await expect(page.locator('.logo')).toHaveJSProperty('width', 128);
  const fonts = () => page.evaluate(() => [...document.fonts].map(({ status }) => status));
  await expect.poll(fonts).toEqual(['loaded']);
  await expectAccessible(page, 'splash');

  const send = await stateSender(shell, page);
  await send({ ...STATES.progress, appId: 'my-app' });
  await expect(html).toHaveCSS('background-color', /^rgb\((7|8)\d, 14\d, (9|10)\d\)$/);
  await expectAccessible(page, 'progress');
  await send({ ...STATES.error, appId: 'my-app' });
  await setTheme(shell, page, 'dark');
  await expect(html).toHaveCSS('background-color', 'rgb(253, 246, 227)');
  await expectAccessible(page, 'error');
});

test('custom HTML runs no script, reaches no server, and leaves Retry and Quit', async ({
  desk,
}) => {
  const server = await startServer();
  const html = (title: string) => `<h1 style="color: teal">${title}</h1>
    <script>document.body.textContent = 'ran'</script>
    <img src="none" alt="" onerror="document.body.textContent = 'ran'">
    <img id="logo" src="/logo" alt=""> <img src="${server.origin}/pixel" alt="">
    <a href="https://example.org/help">Help</a> <a href="file:///">Files</a>`;
  const lifecycle = { custom_splash_html: html('Welcome'), custom_error_html: html('Sorry') };
  const config = JSON.stringify({ lifecycle, splash: { duration: 600_000, image: 'logo.png' } });
  const setup =
    'import time\nwhile not os.path.exists("fail"): time.sleep(0.05)\nraise SystemExit(1)';
  const dir = desk.writeApp({ ...pyApp({ config, setup }), 'logo.png': logo });
  const shell = await desk.launch(dir);
  const page = await shell.view('splash');
  const frame = page.frameLocator('iframe');
  await expect(frame.getByText('Welcome')).toHaveCSS('color', 'rgb(0, 128, 128)');
  await expect(frame.locator('#logo')).toHaveJSProperty('naturalWidth', 256);

  fs.writeFileSync(path.join(dir, 'fail'), '');
  await shell.view('error');
  const opened = await recordOutsideLinks(shell);
  await frame.getByText('Files').click();
  await frame.getByText('Help').click();
  await expect.poll(opened).toEqual(['https://example.org/help']);
  await expect(frame.getByText('Sorry')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Retry' })).toBeVisible();
  await expectAccessible(page, 'custom-error');
  expect(server.requests).toEqual([]);
  await server.close();
  await page.getByRole('button', { name: 'Quit' }).click({ noWaitAfter: true });
  expect(await shell.exited).toBe(0);
});
