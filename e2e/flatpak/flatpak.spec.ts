import { once } from 'node:events';
import fs from 'node:fs';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import express from 'express';
import { commandContext } from '../../src/cli/command-context.js';
import { readFolder } from '../../src/cli/folder-launch.js';
import { updateRepository } from '../../src/packaging/formats/flatpak/repository.js';
import { writeSources } from '../../src/packaging/formats/flatpak/sources.js';
import { loadAppIcon } from '../../src/packaging/icons/app-icon.js';
import { exportFolder } from '../export/exporting.js';
import { rPackageFiles } from '../runtimes/r-repository.js';
import { DENIED, pick, probe, probingPython, probingR } from '../sandbox/probing-apps.js';
import { expectLiveApp } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { resources } from '../support/paths.js';
import { hollowElectron } from './hollow-electron.js';
import { ARCH, RUNTIME } from './runtime.js';
import { openFlatpakSession, type FlatpakSession } from './session.js';

linuxOnly();

const SLUG = 'my-app';
const ID = 'com.shinyelectron.my-app';
const DEVEL_ID = 'com.shinyelectron.my_app.Devel';
const EXTENSION_ID = 'com.shinyelectron.my_app.Packages.Extra';
const KEY = 'releases@example.org';

const config = (repository: string, profile: string, version = '1.0') => `
app: {name: Field Notes, version: "${version}", homepage: "https://example.org"}
linux: {categories: [Education, Biology], license: mit, screenshots: {image: main.png, caption: Notes}}
build: {runtime_strategy: system}
apps:
  - {id: r, name: In R, path: r}
  - {id: py, name: In Python, path: py}
desktop: {bridge: true}
permissions: {sandbox: true, filesystem: ["~/reference:ro"]}
updates: {enabled: true, provider: generic, generic: {url: "${repository}"}}
flatpak:
  runtime: ${RUNTIME.id}
  sdk: ${RUNTIME.id}
  runtime_version: "${RUNTIME.version}"
  base: none
  profile: ${profile}
  repo_url: ${repository}
  gpg_key: ${KEY}
  finish_args: ["--socket-if=cups:true"]
`;

let session: FlatpakSession;
test.beforeEach(async ({ desk }) => {
  test.setTimeout(900_000);
  session = await openFlatpakSession(desk);
});
test.afterEach(async ({}, { status, expectedStatus }) => {
  if (status !== expectedStatus) console.log(session.output(), await session.run('flatpak', 'ps'));
  await session.close();
});

// One test, as each step needs what the one before has built.
test('a Flatpak installs, is confined, takes extensions and updates', async ({ desk, display }) => {
  const { run, install, launch, pageOf, dataOf } = session;
  const out = path.join(desk.folder, 'out');
  const repository = path.join(out, 'flatpak-repo');
  const requests: string[] = [];
  const server = express().use(express.static(repository)).listen(0, '127.0.0.1').unref();
  server.prependListener('request', ({ url }) => requests.push(decodeURIComponent(url)));
  /** The step must fetch the content of a delta that starts at the installed version. */
  async function expectDelta(step: () => Promise<unknown>): Promise<void> {
    const installed = (await run('flatpak', 'info', '--show-commit', ID)).trim();
    const name = Buffer.from(installed, 'hex').toString('base64').slice(0, -1).replaceAll('/', '_');
    const start = `/deltas/${name.slice(0, 2)}/${name.slice(2)}-`;
    requests.length = 0;
    await step();
    const fetched = requests.filter((each) => each.startsWith(start));
    expect(fetched.map((each) => path.basename(each))).toEqual(['superblock', '0']);
  }
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const screenshot = fs.readFileSync(path.join(resources, 'icons/icon-256.png'));
  const dir = desk.writeApp({
    '_shinyelectron.yml': config(url, 'default'),
    'main.png': screenshot,
  });
  writeFiles(path.join(dir, 'r'), probingR(''));
  writeFiles(path.join(dir, 'py'), probingPython(''));
  for (const id of [ID, DEVEL_ID]) desk.givePort(dir, dataOf(id, SLUG));
  const inHome = (name: string) => path.join(desk.home, name);
  writeFiles(desk.home, {
    'picks/chosen.txt': 'chosen\n',
    'picks/beside.txt': 'beside\n',
    'reference/table.txt': 'table\n',
  });
  const buildOf = (recipe: string) => path.join(path.dirname(recipe), 'build');
  const signed = `--gpg-sign=${KEY}`;
  const publish = (recipe: string) =>
    run(
      'flatpak-builder',
      '--disable-rofiles-fuse',
      signed,
      `--repo=${repository}`,
      `--state-dir=${buildOf(recipe)}-state`,
      buildOf(recipe),
      recipe,
    );
  const context = { ...commandContext({ print() {} }), env: desk.env };
  const recipes = { default: '', devel: '' };
  const hollow = await hollowElectron(path.join(desk.folder, 'hollow'));
  const exportHollow = () =>
    exportFolder(desk, dir, out, ['flatpak'], {
      PATH: process.env.PATH,
      SHINYDESK_ELECTRON_DIST: hollow,
    });

  await test.step('the bundle and the signed repository install', async () => {
    await run('gpg', '--batch', '--passphrase=', '--quick-generate-key', KEY, 'ed25519', 'sign');
    const exported = await exportHollow();
    expect(exported.stderr).toContain("Chromium's own sandbox is off");
    await install('--bundle', exported.pathOf('flatpak'));
    await run('flatpak', 'uninstall', '--user', '--noninteractive', ID);
    await install('--from', path.join(out, `${ID}.flatpakref`));
    await run('flatpak', 'remote-add', '--user', 'notes', path.join(out, `${SLUG}.flatpakrepo`));
    const remotes = fs.readFileSync(inHome('.local/share/flatpak/repo/config'), 'utf8');
    expect(remotes).toContain('gpg-verify=true');
    expect(remotes).not.toContain('gpg-verify=false');
    const permissions = await run('flatpak', 'info', '--show-permissions', ID);
    expect(permissions).toContain('filesystems=~/reference:ro;');
    expect(permissions).toMatch(/^sockets=.*cups/m);
    const share = inHome('.local/share/flatpak/exports/share');
    await run('desktop-file-validate', path.join(share, `applications/${ID}.desktop`));
    expect(fs.existsSync(path.join(share, `icons/hicolor/256x256/apps/${ID}.png`))).toBe(true);
  });

  await test.step('a software centre finds the licence, categories and screenshot', async () => {
    await run('flatpak', 'update', '--user', '--appstream', 'notes');
    expect(await run('flatpak', 'remote-info', '--user', 'notes', ID)).toMatch(/License: MIT$/m);
    const fetched = inHome(`.local/share/flatpak/appstream/notes/${ARCH}/active`);
    const catalogue = fs.readFileSync(path.join(fetched, 'appstream.xml'), 'utf8');
    expect(catalogue).toContain('<category>Education</category><category>Biology</category>');
    expect(fs.existsSync(path.join(fetched, `icons/128x128/${ID}.png`))).toBe(true);
    const image = await fetch(/<image type="source">(.*?)</.exec(catalogue)![1]!);
    expect(Buffer.from(await image.arrayBuffer())).toEqual(screenshot);
    await run('appstreamcli', 'validate', '--no-net', path.join(fetched, 'appstream.xml'));
    await run('flatpak', 'remote-delete', '--user', 'notes');
  });

  await test.step('the next export continues the repository', async () => {
    writeFiles(dir, { '_shinyelectron.yml': config(url, 'default', '1.1') });
    await exportHollow();
    await expectDelta(() => run('flatpak', 'update', '--user', '--noninteractive', ID));
    expect(await run('flatpak', 'info', ID)).toMatch(/Version: 1\.1$/m);
  });

  await test.step('the whole app, its devel profile and an extension install', async () => {
    for (const setting of ['archive.zlib-level 1', 'core.fsync false']) {
      await run('ostree', 'config', `--repo=${repository}`, 'set', ...setting.split(' '));
    }
    const whole = await exportFolder(desk, dir, path.join(desk.folder, 'whole'), ['dir'], {
      PATH: process.env.PATH,
    });
    // Deltas of these would take long to compress.
    const locales = path.join(path.dirname(whole.pathOf('dir')), 'locales');
    for (const name of fs.readdirSync(locales)) {
      if (name !== 'en-US.pak') fs.rmSync(path.join(locales, name));
    }
    for (const profile of ['default', 'devel'] as const) {
      writeFiles(dir, { '_shinyelectron.yml': config(url, profile) });
      const manifest = await readFolder(dir, {}, () => {});
      const icon = loadAppIcon(manifest, 'linux', context);
      const input = {
        manifest,
        icon,
        appFolder: path.dirname(whole.pathOf('dir')),
        executable: SLUG,
      };
      recipes[profile] = await writeSources(
        path.join(desk.folder, profile),
        input,
        await run('flatpak', '--version'),
        context,
      );
      await publish(recipes[profile]);
    }
    await publish(writeExtension(desk));
    await run('flatpak', 'update', '--user', '--noninteractive', ID);
    const origin = (await run('flatpak', 'info', '--show-origin', ID)).trim();
    await install(origin, EXTENSION_ID, DEVEL_ID);
  });

  for (const app of ['py', 'r']) {
    await test.step(`${app} reads the file that the portal grants, and no other`, async () => {
      // The second launch hands its request to the first.
      launch(ID, `--app=${app}`);
      const page = await pageOf(ID, SLUG, app);
      await expectLiveApp(page);
      expect(await probe(page, 'package', 'extra')).toBe('extra 1.0');
      expect(await probe(page, 'read', inHome('reference/table.txt'))).toBe('table');
      expect(await probe(page, 'read', inHome('picks/chosen.txt'))).toBe(DENIED);
      const picked = pick(page, 'openFile', 'Pick it');
      await display.answerDialog('Pick it', { text: inHome('picks/chosen.txt') });
      const file = await picked;
      expect(file).toMatch(/\/doc\/\w+\/chosen\.txt$/);
      expect(await probe(page, 'read', file)).toBe('chosen');
      expect(await probe(page, 'list', path.dirname(file))).toBe('chosen.txt');
      expect(await probe(page, 'read', inHome('picks/beside.txt'))).toBe(DENIED);
      expect(
        await probe(page, 'write', `${await probe(page, 'env', 'SHINYDESK_DATA_DIR')}/a`),
      ).toBe('ok');
    });
  }

  await test.step('the devel profile runs meanwhile, with data of its own', async () => {
    launch(DEVEL_ID, '--app=r');
    const page = await pageOf(DEVEL_ID, SLUG, 'r');
    await expectLiveApp(page);
    const data = await probe(page, 'env', 'SHINYDESK_DATA_DIR');
    expect(data).toBe(path.join(dataOf(DEVEL_ID, SLUG), 'data/r'));
    expect(await probe(page, 'list', data)).toBe('');
    expect((await run('flatpak', 'ps', '--columns=application')).split('\n')).toEqual(
      expect.arrayContaining([ID, DEVEL_ID]),
    );
    await run('flatpak', 'kill', DEVEL_ID);
  });

  await test.step('the portal finds an update, installs it and restarts the app', async () => {
    await run('flatpak', 'permission-set', 'flatpak', 'updates', ID, 'yes');
    const built = buildOf(recipes.default);
    const code = path.join(built, 'files/main/resources/shinydesk/app/r/app.R');
    fs.writeFileSync(code, fs.readFileSync(code, 'utf8').replace('"world"', '"update"'));
    await run(
      'flatpak',
      'build-export',
      '--no-update-summary',
      signed,
      repository,
      built,
      'stable',
    );
    await updateRepository(repository, { title: 'Field Notes', signing: [signed] }, context);
    const old = await pageOf(ID, SLUG, 'r');
    await expectDelta(async () => {
      await display.answerDialog('Update available', { key: 'alt+d' });
      await display.answerDialog('Update ready', { key: 'alt+r' });
    });
    await expect.poll(() => old.isClosed()).toBe(true);
    const stopped = path.join(dataOf(ID, SLUG), 'data/r/stopped.txt');
    await expect.poll(() => fs.existsSync(stopped)).toBe(true);
    const page = await pageOf(ID, SLUG, 'r');
    await expect(page.locator('#greeting')).toHaveText('Hello update');
    expect(await probe(page, 'read', path.join(dataOf(ID, SLUG), 'data/r/a'))).toBe('written');
  });
});

/** The manifest that docs/linux.md shows. */
function writeExtension(desk: Desk): string {
  const folder = path.join(desk.folder, 'extension');
  writeFiles(path.join(folder, 'sources/extra'), rPackageFiles({ name: 'extra' }));
  writeFiles(folder, {
    'sources/extra.py': 'def hello() -> str:\n    return "extra 1.0"\n',
    'extension.yml': `
id: ${EXTENSION_ID}
branch: stable
runtime: ${ID}
runtime-version: stable
sdk: ${RUNTIME.id}//${RUNTIME.version}
build-extension: true
appstream-compose: false
build-options: {no-debuginfo: true}
modules:
  - name: extra
    buildsystem: simple
    sources: [{type: dir, path: sources}]
    build-commands:
      - mkdir -p $FLATPAK_DEST/R $FLATPAK_DEST/python
      - R CMD INSTALL --library=$FLATPAK_DEST/R extra
      - cp extra.py $FLATPAK_DEST/python
`,
  });
  return path.join(folder, 'extension.yml');
}
