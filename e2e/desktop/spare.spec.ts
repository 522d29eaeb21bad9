import fs from 'node:fs';
import path from 'node:path';
import { backendPid, expectLiveApp, pyApp, rApp } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import { writeFiles, type Files } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import type { LaunchedShell } from '../support/launched-shell.js';
import { descendantsOf, isAlive } from '../support/processes.js';

linuxOnly();

function writeSuite(desk: Desk, members: Record<string, Files>, config = {}): string {
  const apps = Object.entries(members).map(([id, files]) => {
    desk.writeApp(files, `suite/${id} & ü=1`);
    return { id, name: `App ${id}`, path: `${id} & ü=1` };
  });
  return desk.writeApp({ 'shinydesk.yml': JSON.stringify({ apps, ...config }) }, 'suite');
}

const interpreters = (shell: LaunchedShell) =>
  descendantsOf(shell.pid)
    .filter(({ command }) => /^\S*(exec\/R|python[\d.]*) .*launch\.(R|py)/.test(command))
    .map(({ pid }) => pid);

async function open(shell: LaunchedShell, id: string) {
  await (await shell.view('launcher')).getByText(`App ${id}`).click();
  const page = await shell.appPage();
  await expectLiveApp(page);
  return page;
}

/** Gives the spare interpreters that the launcher then has. */
async function goBack(shell: LaunchedShell, count = 1): Promise<number[]> {
  const before = interpreters(shell);
  await shell.clickMenu('Back to Launcher');
  const spares = () => interpreters(shell).filter((pid) => !before.includes(pid));
  await expect.poll(spares).toHaveLength(count);
  return spares();
}

test('a spare serves any app that it fits, runs none of them before, and ends with the shell', async ({
  desk,
}) => {
  const starts = path.join(desk.folder, 'starts');
  const note = (text: string) => `cat("${text} ", file = "${starts}", append = TRUE)\n`;
  const ui = 'h1(paste(basename(c(getwd(), Sys.getenv("SHINYDESK_DATA_DIR"))), collapse = ", "))';
  const dir = writeSuite(desk, {
    one: rApp({ setup: note('one'), ui }),
    two: rApp({ setup: note('two'), ui }),
    profiled: { ...rApp(), '.Rprofile': note('profile') },
    python: pyApp(),
  });
  const shell = await desk.launch(dir);
  await open(shell, 'one');

  // Its packages have yet to be checked, and may be replaced.
  const [unused] = await goBack(shell);
  expect(await backendPid(await open(shell, 'two'))).not.toBe(unused);
  expect(isAlive(unused)).toBe(false);

  const [spare] = await goBack(shell);
  const page = await open(shell, 'one');
  expect(await backendPid(page)).toBe(spare);
  await expect(page.locator('h1')).toHaveText('one & ü=1, one');
  expect((await fetch(page.url())).status).toBe(403);
  expect(fs.readFileSync(starts, 'utf8')).toBe('one two one ');

  await goBack(shell);
  await open(shell, 'profiled');
  fs.rmSync(starts);
  const [unfit] = await goBack(shell);
  expect(await backendPid(await open(shell, 'profiled'))).not.toBe(unfit);
  expect(fs.readFileSync(starts, 'utf8')).toBe('profile ');

  process.kill((await goBack(shell))[0], 'SIGKILL');
  await expect.poll(() => interpreters(shell)).toEqual([]);
  await open(shell, 'python');
  const both = await goBack(shell, 2);
  expect(both).toContain(await backendPid(await open(shell, 'python')));
  expect(interpreters(shell)).toHaveLength(1);

  const last = await goBack(shell, 2);
  expect(await shell.quit()).toBe(0);
  expect(last.filter(isAlive)).toEqual([]);
  expect(fs.readdirSync(desk.temp)).toEqual([]);

  const killed = await desk.launch(dir);
  await expect.poll(() => interpreters(killed)).toHaveLength(2);
  const orphans = interpreters(killed);
  process.kill(killed.pid, 'SIGKILL');
  await expect.poll(() => orphans.filter(isAlive)).toEqual([]);
});

test('a spare is confined as its app is, and serves no other', async ({ desk }) => {
  writeFiles(desk.home, { 'diary.txt': 'private' });
  const paths = [path.join(desk.home, 'diary.txt'), path.join(desk.userData, 'data', 'one')];
  const ui = `ui.h1(str([os.path.exists(each) for each in ${JSON.stringify(paths)}]))`;
  const members = { one: pyApp({ ui }), two: pyApp({ ui }) };
  const permissions = { sandbox: true, network: false };
  const shell = await desk.launch(writeSuite(desk, members, { permissions }));
  await open(shell, 'two');
  await goBack(shell);
  await open(shell, 'one');

  const spares = await goBack(shell);
  await expect((await open(shell, 'one')).locator('h1')).toHaveText('[False, True]');
  expect(interpreters(shell)).toEqual(spares);

  const [other] = await goBack(shell);
  await expect((await open(shell, 'two')).locator('h1')).toHaveText('[False, False]');
  expect(isAlive(other)).toBe(false);
  await shell.quit();

  const desktop = { spare_interpreter: false };
  const without = await desk.launch(writeSuite(desk, members, { permissions, desktop }));
  await open(without, 'one');
  await without.quit();
  expect(without.log().split(' on Electron ').at(-1)).not.toContain('spare');
});
