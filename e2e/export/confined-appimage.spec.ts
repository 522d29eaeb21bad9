import fs from 'node:fs';
import path from 'node:path';
import { portableRuntime } from '../runtimes/portable.js';
import { serveRRepository } from '../runtimes/r-repository.js';
import { DENIED, pick, probe, probingR } from '../sandbox/probing-apps.js';
import { startServer } from '../support/apps.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { exportFolder } from './exporting.js';
import { openAsUser } from './normal-user.js';

linuxOnly();
test.setTimeout(900_000);

test("a normal user's AppImage confines its bundled R", async ({ desk, display }) => {
  const { file, sha256 } = await portableRuntime('r');
  const repository = await serveRRepository([], { shiny: true });
  const config = {
    build: { runtime_strategy: 'bundled' },
    dependencies: { r: { download: { url: file, sha256 }, repos: [repository.url] } },
    desktop: { bridge: true },
    permissions: { sandbox: true, network: false },
  };
  const dir = desk.writeApp(probingR(JSON.stringify(config)));
  const exported = await exportFolder(desk, dir, path.join(desk.folder, 'out'), ['appimage']);
  await repository.close();

  const app = await openAsUser(desk, [exported.pathOf('appimage')]);
  const { page } = app;
  expect(await probe(page, 'env', 'R_HOME')).toContain('/resources/shinydesk/runtime-r/');
  const note = path.join(await probe(page, 'env', 'HOME'), 'note.txt');
  writeFiles(path.dirname(note), { 'note.txt': 'private\n' });
  fs.chmodSync(note, 0o644);
  expect(await probe(page, 'read', note)).toBe(DENIED);
  // The AppImage's runtime leaves its folder open, and Chromium its files.
  const open = (await probe(page, 'open')).split(' ');
  expect(open.filter((file) => /\.mount_/.test(file))).toEqual([
    expect.stringMatching(/launch\.R$/),
  ]);
  expect(await probe(page, 'connect', (await startServer()).port)).toBe(DENIED);

  const picked = pick(page, 'openFile', 'Pick it');
  await display.answerDialog('Pick it', { text: note });
  expect(await picked).toMatch(/^\/shinydesk\/picked\//);
  expect(await probe(page, 'read', await picked)).toBe('private');
  await app.close();
});
