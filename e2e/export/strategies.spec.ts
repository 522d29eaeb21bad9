import fs from 'node:fs';
import path from 'node:path';
import { stringify } from 'yaml';
import { portableRuntime } from '../runtimes/portable.js';
import { serveRRepository } from '../runtimes/r-repository.js';
import { writeSite } from '../shinylive/site.js';
import { pyApp, rApp } from '../support/apps.js';
import { removeFolder, writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { root } from '../support/paths.js';
import { exportFolder } from './exporting.js';
import { expectExampleAnswers, expectSandboxed, openAsUser, withInstalled } from './normal-user.js';

linuxOnly();
test.describe.configure({ timeout: 900_000 });

test('a bundled example runs on its own R, as an AppImage and as an installed deb', async ({
  desk,
}) => {
  const slug = 'shinydesk-test-bundled';
  const [{ file, sha256 }, repository] = [
    await portableRuntime('r'),
    await serveRRepository([], { shiny: true }),
  ];
  const r = { download: { url: file, sha256 }, repos: [repository.url] };
  const config = { app: { slug }, build: { runtime_strategy: 'bundled' }, dependencies: { r } };
  const dir = desk.writeApp({ 'shinydesk.yml': stringify(config) });
  fs.cpSync(path.join(root, 'examples/suite/apps/distributions'), dir, { recursive: true });
  const { pathOf } = await exportFolder(desk, dir, path.join(desk.folder, 'out'), [
    'appimage',
    'deb',
  ]);
  await repository.close();

  async function expectItRuns(program: string) {
    const app = await openAsUser(desk, [program]);
    await expectExampleAnswers(app.page);
    expectSandboxed(app.processes);
    const server = app.processes.find(({ command }) => command.includes('launch.R'));
    expect(server?.command).toMatch(/^\S*\/resources\/shinydesk\/runtime-r\//);
    await app.close();
  }
  await expectItRuns(pathOf('appimage'));
  await withInstalled(pathOf('deb'), slug, () => expectItRuns(slug));
});

test('a suite of shinylive, auto-download and container apps needs its source no more', async ({
  desk,
}) => {
  const [{ file, sha256 }, repository] = [
    await portableRuntime('r'),
    await serveRRepository([], { shiny: true }),
  ];
  const strategies = ['shinylive', 'auto-download', 'container'];
  const config = {
    apps: strategies.map((id) => ({ id, name: id, path: id, runtime_strategy: id })),
    dependencies: { r: { download: { url: 'r.tar.gz', sha256 }, repos: [repository.url] } },
  };
  const dir = desk.writeApp({ 'shinydesk.yml': stringify(config) });
  fs.copyFileSync(file, path.join(dir, 'r.tar.gz'));
  writeSite(path.join(dir, 'shinylive'));
  writeFiles(path.join(dir, 'auto-download'), rApp());
  writeFiles(path.join(dir, 'container'), pyApp());
  const program = (await exportFolder(desk, dir, path.join(desk.folder, 'out'), ['dir'])).pathOf(
    'dir',
  );
  removeFolder(dir);

  for (const id of ['shinylive', 'auto-download']) {
    const { code, stdout } = await desk.cli(['verify', program, '--app', id]);
    expect(code, stdout).toBe(0);
  }
  await repository.close();
  // The site and the runtime's archive are shipped once, elsewhere.
  const shipped = path.join(path.dirname(program), 'resources/shinydesk/app');
  expect(fs.readdirSync(shipped).sort()).toEqual(['auto-download', 'container', 'shinydesk.yml']);
  expect(fs.readdirSync(path.join(shipped, 'container'))).toEqual(['app.py']);
});
