import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expectLiveApp, pyApp, rApp } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { storedFiles } from './leftovers.js';
import { isLong } from './length.js';

linuxOnly();

const MEGABYTES = isLong ? 1024 : 64;

/** Makes the desk's home a small disk of its own, as root may, for the length of `work`. */
async function withHomeDisk(
  desk: Desk,
  work: (remount: (options: string) => void) => Promise<void>,
) {
  const run = (command: string, ...args: string[]) => execFileSync(command, args);
  run('mount', '-t', 'tmpfs', '-o', 'size=40m', 'tmpfs', desk.home);
  Object.assign(desk.env, {
    SHINYDESK_USER_DATA: path.join(desk.home, 'data'),
    SHINYDESK_CACHE: path.join(desk.home, 'cache'),
  });
  try {
    await work((options) => run('mount', '-o', `remount,${options}`, desk.home));
  } finally {
    run('umount', '--lazy', desk.home);
  }
}

async function expectWorkingLaunch(desk: Desk, dir: string): Promise<void> {
  const shell = await desk.launch(dir);
  await expectLiveApp(await shell.appPage());
  expect(await shell.quit()).toBe(0);
}

test(`a backend that writes ${MEGABYTES} MB of output`, async ({ desk }) => {
  const setup = `import sys\nfor _ in range(${MEGABYTES}): sys.stdout.write("x" * 1048575 + "\\n")`;
  const shell = await desk.launch(desk.writeApp(pyApp({ setup })));
  await expectLiveApp(await shell.appPage());
  await shell.quit();
  const logs = path.join(desk.userData, 'logs');
  const sizes = fs.readdirSync(logs).map((name) => fs.statSync(path.join(logs, name)).size);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(12 * 1024 * 1024);
  expect(shell.log()).toContain('State: running');
});

test(`an upload and a download of ${MEGABYTES} MB`, async ({ desk, display }) => {
  const app = rApp({
    ui: 'fileInput("upload", "File"), textOutput("size"), downloadButton("back")',
    server: `output$size <- renderText(format(req(input$upload)$size, scientific = FALSE))
      output$back <- downloadHandler("back.bin", function(file) file.copy(input$upload$datapath, file))`,
  });
  const [sent, received] = ['sent.bin', 'received.bin'].map((name) => path.join(desk.home, name));
  const size = MEGABYTES * 1024 * 1024;
  fs.writeFileSync(sent, 'start');
  fs.truncateSync(sent, size);
  const shell = await desk.launch(desk.writeApp(app));
  const page = await shell.appPage();
  await expectLiveApp(page);
  await shell.useNativeDownloads(page);
  await page.setInputFiles('#upload', sent);
  await expect(page.locator('#size')).toHaveText(String(size), { timeout: 180_000 });
  await page.click('#back', { noWaitAfter: true });
  await display.answerDialog('Save back.bin', { text: received });
  await expect.poll(() => fs.existsSync(received) && fs.statSync(received).size).toBe(size);
  await shell.quit();
  expect(execFileSync('cmp', [sent, received]).length).toBe(0);
  expect(fs.readdirSync(desk.temp)).toEqual([]);
});

test('damaged preference files', async ({ desk }) => {
  const dir = desk.writeApp(rApp());
  await expectWorkingLaunch(desk, dir);
  const hollow = (value: unknown): unknown =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, hollow(inner)]))
      : Array.isArray(value)
        ? [null]
        : -1;
  const damages = [
    (text: string) => text.slice(0, text.length / 2),
    (text: string) => JSON.stringify({ formatVersion: 1, value: hollow(JSON.parse(text).value) }),
  ];
  for (const damage of damages) {
    expect(storedFiles(desk).length).toBeGreaterThan(1);
    for (const file of storedFiles(desk)) {
      fs.writeFileSync(file, damage(fs.readFileSync(file, 'utf8').padEnd(2, '}')));
    }
    await expectWorkingLaunch(desk, dir);
  }
});

test('a full disk, and a read-only home', async ({ desk }) => {
  const dir = desk.writeApp(rApp());
  await withHomeDisk(desk, async (remount) => {
    await expectWorkingLaunch(desk, dir);
    const ports = path.join(desk.home, 'data', 'ports.json');
    const kept = fs.readFileSync(ports, 'utf8');
    const filler = path.join(desk.home, 'filler');
    expect(() => fs.writeFileSync(filler, Buffer.alloc(41 * 1024 * 1024))).toThrow('ENOSPC');
    await expectWorkingLaunch(desk, dir);
    expect(fs.readFileSync(ports, 'utf8')).toBe(kept);

    fs.rmSync(filler);
    remount('ro');
    await expectWorkingLaunch(desk, dir);
  });
});
