// Usage: npx tsx e2e/release/capture.ts BUILT_CHECKOUT FIXTURE_FOLDER [CAPTURE...]
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect as quickly, type Page } from '@playwright/test';
import { stringify } from 'yaml';
import { BASE_IMAGE, Podman } from '../container/podman.js';
import { servePythonIndex } from '../packages/python-index.js';
import { rRepositoryFiles, tarball } from '../runtimes/r-repository.js';
import { rApp } from '../support/apps.js';
import { Desk } from '../support/desk.js';
import { writeFiles } from '../support/files.js';
import { openScreen } from '../support/screen.js';
import { withPlaceholders } from './placeholders.js';
import { bridgeCalls, cacheList, PRINTED, shippedManifest } from './printed.js';
import * as projects from './projects.js';
import { ENGINE_INFO, ReleaseDesk, useDevice } from './release-desk.js';
import { bytesOf, takeSnapshot, type Snapshot } from './snapshot.js';

const [checkout, fixtures] = process.argv.slice(2, 4).map((each) => path.resolve(each));
const expect = quickly.configure({ timeout: 60_000 });

const NOT_KEPT = anyOf(
  // Of Chromium's files, only those with a page's own storage are kept. Its logs hold paths.
  /^browser\/(?!Partitions)/,
  /^browser\/Partitions\/[^/]+\/(?!Cookies$|Local Storage|IndexedDB|Service Worker|WebStorage)/,
  /\/(LOG|LOG\.old|LOCK)$|-journal$/,
  // R and Python put their own code, and paths, into what they install. It loads without these.
  /\/(__pycache__|[Aa]ctivate[.\w]*|tiny\/(R|help|html))$/,
);
// An export's folder keeps its records, and none of Electron or of our own scripts.
const NOT_A_RECORD =
  /^[^/]+\/(?!resources$|resources\/shinydesk$|resources\/shinydesk\/(?!resources|app|icon))/;

const screen = await openScreen();
const index = await servePythonIndex([{ name: 'tiny' }]);
const server = path.dirname(index.url);
Object.assign(index.files, rRepositoryFiles([{ name: 'tiny', code: '' }]), { info: ENGINE_INFO });

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'));
}

function save(release: ReleaseDesk, name: string, value: unknown): void {
  const text = stringify(withPlaceholders(value, release.values), { lineWidth: 0 });
  refuseTraces(name, text);
  writeFiles(fixtures, { [`${name}.yml`]: text });
}

function saveFolder(release: ReleaseDesk, name: string, folder: string, leftOut: RegExp): void {
  const snapshot: Snapshot = takeSnapshot(folder, release.values, leftOut);
  for (const [file, entry] of Object.entries(snapshot)) {
    // An installer's output quotes the machine's own settings.
    if (file.endsWith('main.log')) entry.text = entry.text?.replaceAll(/^.*\[app\].*\n/gm, '');
    refuseTraces(file, bytesOf(entry).toString('latin1').replaceAll('\0', ''));
  }
  save(release, name, snapshot);
}

function refuseTraces(name: string, text: string): void {
  const own = [os.homedir(), os.tmpdir(), checkout, process.cwd()];
  const found = own.find((folder) => new RegExp(`(?<!\\}\\})${folder}\\b`).test(text));
  if (found) throw new Error(`${name} holds ${found}. Give it a placeholder, or leave it out.`);
}

/** The release takes any free port, which may be busy on another day. These lie below that range. */
function movePorts(dataFolder: string, first: number): void {
  const file = path.join(dataFolder, 'ports.json');
  let next = first;
  const moved = fs.readFileSync(file, 'utf8').replaceAll(/(?<="port": )\d+/g, () => `${next++}`);
  fs.writeFileSync(file, moved);
}

async function store(page: Page): Promise<void> {
  await page.evaluate(() => {
    localStorage.setItem('draft', 'Größe: 10 µm');
    document.cookie = 'visitor=returning; max-age=31536000';
  });
  writeFiles(await page.innerText('#data-dir'), { 'saved.txt': 'kept\n' });
}

const nothing = async () => {};

const CAPTURES: Record<string, (release: ReleaseDesk) => Promise<void>> = {
  async printed(release) {
    for (const [name, read] of Object.entries(PRINTED)) {
      const value = JSON.stringify(await read(release));
      // A failure's text is not compared, and may quote a log.
      const brief = JSON.parse(value, (key, it) => (key === 'error' ? it.split('\n')[0] : it));
      save(release, `printed/${name}`, brief);
    }
  },

  async lone(release) {
    const dir = release.desk.writeApp(projects.loneApp, 'lone app');
    const data = release.dataFolder(projects.LONE_SLUG);
    await release.run(dir, nothing);
    movePorts(data, 23_850);
    await release.run(dir, store);
    saveFolder(release, 'stored/lone-data', data, NOT_KEPT);
  },

  async suite(release) {
    const { desk } = release;
    const dir = desk.writeApp(projects.suite('1.0.0', server), 'field work');
    const data = release.dataFolder(projects.SUITE_SLUG);
    const exported = await release.json('export', dir, 'out', '--target', 'dir');
    const program = exported.json.artifacts[0].path;
    save(release, 'printed/export', exported);
    save(release, 'stored/manifest', shippedManifest(program));
    saveFolder(release, 'stored/export', path.join(desk.folder, 'out'), NOT_A_RECORD);

    for (const app of ['Notes', 'sums', 'site']) {
      await release.open(program, app, nothing, { agrees: true });
    }
    movePorts(data, 23_840);
    await release.open(program, 'Notes', async (page) => {
      save(release, 'printed/bridge', await bridgeCalls(page));
      await store(page);
      writeFiles(path.join(data, 'apps', 'Notes'), { 'edited.txt': 'mine\n', 'own.txt': 'mine\n' });
      for (const [kind, key] of [
        ['video', 'alt+a'],
        ['audio', 'alt+b'],
      ] as const) {
        await Promise.all([useDevice(page, kind), screen.answerDialog('Allow access', { key })]);
      }
      const [id] = await screen.windows('Notes|Field Work');
      await screen.run(
        'xdotool',
        'windowactivate',
        '--sync',
        id,
        'key',
        'ctrl+equal',
        'ctrl+equal',
      );
      await expect.poll(() => page.evaluate(() => devicePixelRatio)).toBe(1.25);
      await screen.run('xdotool', 'windowsize', id, '910', '620', 'windowmove', id, '70', '50');
      await expect
        .poll(() => fs.readFileSync(path.join(data, 'window.json'), 'utf8'))
        .toMatch('910');
    });
    await release.open(program, 'site', (page) =>
      page.evaluate(async () => (await caches.open('site')).put('/kept', new Response('cached'))),
    );

    const podman = await Podman.open();
    const container = { base_image: BASE_IMAGE };
    const config = JSON.stringify({ app: { slug: projects.SUITE_SLUG }, container });
    const boxed = desk.writeApp(rApp({ config }), 'boxed');
    const env = { ...podman.env, http_proxy: undefined, HTTP_PROXY: undefined };
    const built = await release.cli(['verify', boxed, '--strategy', 'container'], env);
    try {
      expect(built.code, built.stdout + built.stderr).toBe(0);
      // With the image still there, the next capture would build and record none.
      const { value } = JSON.parse(fs.readFileSync(path.join(data, 'images.json'), 'utf8'));
      await podman.run('rmi', '--no-prune', ...Object.values<string>(value));
    } finally {
      await podman.close();
    }
    release.values['engine-socket'] = podman.socket;
    saveFolder(release, 'stored/suite-data', data, NOT_KEPT);
  },

  async cache(release) {
    const { desk } = release;
    // It stands in for a runtime, and starts the tests' own Python.
    const script = `#!/bin/sh\nexec ${release.values['python-home']}/bin/python3 "$@"\n`;
    const tree = writeFiles(path.join(desk.folder, 'python'), { 'bin/python3': script });
    fs.chmodSync(path.join(tree, 'bin', 'python3'), 0o755);
    await desk.start('tar', ['-czf', 'python.tar.gz', 'python']).finished;
    const archive = (index.files['python.tar.gz'] = fs.readFileSync(`${tree}.tar.gz`));
    const download = async (bytes: Buffer, name: string) => {
      const sha256 = createHash('sha256').update(bytes).digest('hex');
      const app = projects.downloadingApp({ download: { url: `${server}/${name}`, sha256 } });
      return { sha256, verified: await release.json('verify', desk.writeApp(app, 'downloading')) };
    };
    const { sha256, verified } = await download(archive, 'python.tar.gz');
    expect(verified.json).toMatchObject({ ok: true });
    save(release, 'printed/verify', verified);
    save(release, 'stored/runtime-sum', sha256);
    await download(tarball('absent', { absent: '' }), 'absent.tar.gz');

    desk.writeApp(projects.downloadingApp(projects.PINNED_PYTHON), 'pinned');
    await release.api(`api.exportApp('pinned', 'out', { targets: ['dir'] })`);
    await release.json('doctor');
    // It is a link to each file of the tests' Electron.
    fs.rmSync(path.join(release.cache, 'electron'), { recursive: true, force: true });
    save(release, 'printed/cache-list', await cacheList(release));
    saveFolder(release, 'stored/cache', release.cache, /^$/);
  },
};

try {
  const only = process.argv.slice(4);
  for (const name of only.length > 0 ? only : Object.keys(CAPTURES)) {
    const desk = await Desk.open(screen.env);
    try {
      await CAPTURES[name](new ReleaseDesk(desk, checkout, server));
    } finally {
      await desk.close();
    }
    console.log(`Captured ${name}.`);
  }
} finally {
  await Promise.all([index.close(), screen.close()]);
}
