import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { expectLiveApp, startServer } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { descendantsOf, isAlive } from '../support/processes.js';
import { DENIED, pick, probe, probingPython, probingR, tell } from './probing-apps.js';

linuxOnly();

const OFFLINE = `permissions:
  sandbox: true
  network: false
  filesystem: [xdg-documents, "~/reference:ro"]
desktop: {env: {FROM_AUTHOR: given}}
`;
const WITH_BRIDGE = 'permissions: {sandbox: true}\ndesktop: {bridge: true}\n';

function fillHome({ home }: Desk): (name: string) => string {
  writeFiles(home, {
    'diary.txt': 'private\n',
    'Documents/listed.txt': 'listed\n',
    'reference/table.txt': 'table\n',
    'picks/chosen one.txt': 'chosen\n',
    'picks/beside.txt': 'beside\n',
    'project/inner.txt': 'inner\n',
  });
  return (name) => path.join(home, name);
}

const inData = (desk: Desk, name: string) => path.join(desk.userData, 'data', 'my-app', name);
const contentOf = (file: string) => fs.existsSync(file) && fs.readFileSync(file, 'utf8');
const sandboxState = (desk: Desk) => fs.readdirSync(path.join(desk.userData, 'sandbox'));

for (const [language, probing] of [
  ['R', probingR],
  ['Python', probingPython],
] as const) {
  test(`${language} sees only what is listed, has no network, and stops in good order`, async ({
    desk,
  }) => {
    const inHome = fillHome(desk);
    const other = await startServer();
    const dir = desk.writeApp(probing(OFFLINE));
    const shell = await desk.launch(dir, { env: { GITHUB_PAT: 'made-up' } });
    const page = await shell.appPage();
    await expectLiveApp(page);

    expect(await probe(page, 'read', inHome('diary.txt'))).toBe(DENIED);
    expect(await probe(page, 'list', desk.home)).toBe('Documents reference');
    expect(await probe(page, 'read', inHome('Documents/listed.txt'))).toBe('listed');
    expect(await probe(page, 'write', inHome('Documents/new.txt'))).toBe('ok');
    expect(contentOf(inHome('Documents/new.txt'))).toBe('written\n');
    expect(await probe(page, 'read', inHome('reference/table.txt'))).toBe('table');
    for (const folder of [inHome('reference'), dir]) {
      expect(await probe(page, 'write', path.join(folder, 'new.txt'))).toBe(DENIED);
    }
    expect(await probe(page, 'connect', other.port)).toBe(DENIED);
    for (const folder of ['/tmp/.X11-unix', '/run/user', path.join(desk.userData, 'browser')]) {
      expect(await probe(page, 'list', folder)).toBe('');
    }
    for (const name of ['DISPLAY', 'XAUTHORITY', 'DBUS_SESSION_BUS_ADDRESS', 'GITHUB_PAT']) {
      expect(await probe(page, 'env', name)).toBe('');
    }
    expect(await probe(page, 'env', 'FROM_AUTHOR')).toBe('given');
    expect((await fetch(page.url())).status).toBe(403);

    expect(await probe(page, 'detach', 600)).toBe('ok');
    const processes = descendantsOf(shell.pid);
    expect(processes.map(({ command }) => command).join('\n')).toContain('sleep 600');
    expect(await shell.quit()).toBe(0);
    expect(contentOf(inData(desk, 'stopped.txt'))).toBe('hook ran\n');
    await expect.poll(() => processes.filter(({ pid }) => isAlive(pid))).toEqual([]);
    expect(sandboxState(desk)).toEqual(['cache']);
    expect(other.requests).toEqual([]);
  });
}

test('what the user picks becomes usable, and a killed shell leaves nothing', async ({
  desk,
  display,
}) => {
  const inHome = fillHome(desk);
  const shell = await desk.launch(desk.writeApp(probingPython(WITH_BRIDGE)));
  const page = await shell.appPage();
  const picking = async (method: string, text: string) => {
    const picked = pick(page, method, 'Pick it');
    await display.answerDialog('Pick it', { text });
    return picked;
  };

  const file = await picking('openFile', inHome('picks/chosen one.txt'));
  expect(await probe(page, 'read', file)).toBe('chosen');
  expect(await probe(page, 'list', path.dirname(file))).toBe('chosen one.txt');
  expect(await probe(page, 'write', file)).toBe(DENIED);
  expect(await probe(page, 'read', inHome('picks/beside.txt'))).toBe(DENIED);

  const folder = await picking('openFolder', inHome('project'));
  expect(await probe(page, 'read', `${folder}/inner.txt`)).toBe('inner');
  expect(await probe(page, 'write', `${folder}/made.txt`)).toBe('ok');
  expect(contentOf(inHome('project/made.txt'))).toBe('written\n');
  expect(await probe(page, 'read', `${folder}/../diary.txt`)).toBe(DENIED);

  const target = await picking('saveFile', inHome('picks/result.txt'));
  expect(await probe(page, 'write', target)).toBe('ok');
  await expect.poll(() => contentOf(inHome('picks/result.txt'))).toBe('written\n');
  expect(await probe(page, 'write', `${target}.shx`)).toBe('ok');
  await expect.poll(() => contentOf(inHome('picks/result.txt.shx'))).toBe('written\n');

  // A file that the user did not pick is replaced only once they agree.
  writeFiles(desk.home, { 'picks/result.dbf': 'older\n' });
  expect(await probe(page, 'write', target.replace(/txt$/, 'dbf'))).toBe('ok');
  await expect.poll(() => contentOf(inHome('picks/result (2).dbf'))).toBe('written\n');
  expect(contentOf(inHome('picks/result.dbf'))).toBe('older\n');
  await display.answerDialog('^Your files$', { key: 'alt+r' });
  await expect.poll(() => contentOf(inHome('picks/result.dbf'))).toBe('written\n');

  // A save into the picked folder goes through its mount, where a link leads nowhere outside.
  const inFolder = await picking('saveFile', inHome('project/out.csv'));
  expect(inFolder).toBe(`${folder}/out.csv`);
  expect(await probe(page, 'link', `${inHome('diary.txt')}|${inFolder}`)).toBe('ok');
  expect(await probe(page, 'read', inFolder)).toBe(DENIED);

  // Nor does a download follow such a link, though it arrives in any other place.
  const download = async (place: string) => {
    await page.evaluate(() => {
      const href = URL.createObjectURL(new Blob(['downloaded']));
      Object.assign(document.createElement('a'), { href, download: 'made.csv' }).click();
    });
    await display.answerDialog('^Save made.csv$', { text: inHome(place) });
  };
  expect(await probe(page, 'link', `${inHome('picks')}|${folder}/elsewhere`)).toBe('ok');
  await download('project/elsewhere/made.csv');
  await display.answerDialog('^Download failed$');
  expect(contentOf(inHome('picks/made.csv'))).toBe(false);
  await download('picks/made.csv');
  await expect.poll(() => contentOf(inHome('picks/made.csv'))).toBe('downloaded');

  // With a network it reaches servers, but not sockets of the kind that X listens on.
  expect(await probe(page, 'connect', (await startServer()).port)).toBe('ok');
  const abstract = net.createServer((client) => client.end()).listen(`\0${desk.folder}`);
  await once(abstract.unref(), 'listening');
  expect(await probe(page, 'abstract', desk.folder)).toBe(DENIED);
  abstract.close();
  expect(await probe(page, 'pair', 'SOCK_STREAM')).toBe('ok');
  expect(await probe(page, 'pair', 'SOCK_DGRAM')).toBe(DENIED);

  await probe(page, 'detach', 600);
  const processes = descendantsOf(shell.pid);
  process.kill(shell.pid, 'SIGKILL');
  await expect.poll(() => processes.filter(({ pid }) => isAlive(pid))).toEqual([]);
  expect(sandboxState(desk)).toEqual(['cache']);
  expect(fs.readdirSync(inHome('project'))).toEqual([
    'elsewhere',
    'inner.txt',
    'made.txt',
    'out.csv',
  ]);
  expect(contentOf(inHome('diary.txt'))).toBe('private\n');
});

test('a file given at launch is readable, and an interrupt reaches a busy R', async ({ desk }) => {
  const inHome = fillHome(desk);
  const config = 'permissions: {sandbox: true}\ndesktop: {file_associations: [txt]}\n';
  const args = [inHome('picks/chosen one.txt')];
  const shell = await desk.launch(desk.writeApp(probingR(config)), { args });
  const page = await shell.appPage();
  await expect.poll(() => probe(page, 'opened')).toBe('chosen');

  await tell(page, 'busy');
  await expect.poll(() => fs.existsSync(inData(desk, 'busy'))).toBe(true);
  await shell.quit();
  expect(contentOf(inData(desk, 'stopped.txt'))).toBe('hook ran\n');
  expect(shell.log()).not.toContain('did not stop');
});

test('where no sandbox can be made, the app says so and does not run', async ({ desk }) => {
  const refusing = writeFiles(path.join(desk.folder, 'bin'), {
    bwrap: '#!/bin/sh\necho "bwrap: setting up uid map: Permission denied" >&2\nexit 1\n',
  });
  fs.chmodSync(path.join(refusing, 'bwrap'), 0o755);
  const ran = path.join(desk.folder, 'ran');
  const files = probingR('permissions: {sandbox: true}');
  const dir = desk.writeApp({ ...files, '.Rprofile': `file.create("${ran}")\n` });
  const shell = await desk.launch(dir, { env: { PATH: `${refusing}:${desk.env.PATH}` } });
  const view = await shell.view('error');
  await expect(view.locator('body')).toContainText('runs only in a sandbox');
  await expect(view.locator('body')).toContainText('uid map: Permission denied');
  expect(fs.existsSync(ran)).toBe(false);
});
