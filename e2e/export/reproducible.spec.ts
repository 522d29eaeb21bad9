import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { Target } from '../../src/packaging/build.js';
import { entriesOf } from '../../src/system/file-tree.js';
import { hashFile } from '../../src/system/files.js';
import { hollowElectron } from '../flatpak/hollow-electron.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { exportFolder } from './exporting.js';

linuxOnly();

const PACKAGES: Target[] = ['appimage', 'deb', 'rpm', 'snap', 'tar.gz', 'zip'];

async function digestsIn(folder: string): Promise<Record<string, string>> {
  const files = [...entriesOf(folder)].filter(({ stats }) => stats.isFile());
  const pairs = files.map(async ({ relative, file }) => [relative, await hashFile(file)]);
  return Object.fromEntries(await Promise.all(pairs));
}

test('an unchanged project gives the same bytes, and a changed line moves no others', async ({
  desk,
}) => {
  test.setTimeout(600_000);
  const electron = await hollowElectron(path.join(desk.folder, 'electron'));
  writeFiles(electron, { 'chrome-sandbox': '' });
  const { file, publicKey } = JSON.parse((await desk.cli(['keygen', 'key', '--json'])).stdout);
  const dir = desk.writeApp({
    'app.R': 'library(shiny) # one',
    'www/é.css': '',
    '@data/a.csv': 'a',
    'shinydesk.yml': `app: {slug: same}
build: {runtime_strategy: auto-download}
dependencies: {r: {download: {url: 'https://runtime.invalid/R-4.5.0.tar.gz', sha256: '${'a'.repeat(64)}'}}}
updates: {enabled: true, github: {owner: lab, repo: same}, public_key: ${publicKey}}`,
  });
  const exported = async (name: string, targets: Target[], env: NodeJS.ProcessEnv) => {
    const out = path.join(desk.folder, name);
    const all = { SHINYDESK_ELECTRON_DIST: electron, SHINYDESK_UPDATE_KEY: file, ...env };
    const { pathOf } = await exportFolder(desk, dir, out, ['dir', ...targets], all);
    return { pathOf, digests: await digestsIn(out) };
  };

  const first = await exported('first', PACKAGES, { TZ: 'Asia/Tokyo' });
  fs.utimesSync(path.join(dir, 'app.R'), 1e9, 1e9);
  fs.chmodSync(path.join(dir, 'app.R'), 0o600);
  const second = await exported('second', PACKAGES, { TZ: 'America/Lima' });
  expect(second.digests).toEqual(first.digests);

  writeFiles(dir, { 'app.R': 'library(shiny) # two' });
  const third = await exported('third', ['tar.gz'], { SOURCE_DATE_EPOCH: '1234567890' });
  const changed = Object.keys(third.digests).filter(
    (name) => name.includes('/') && third.digests[name] !== first.digests[name],
  );
  // The archive holds the digest by which the app notices a change of the same size and time.
  expect(changed.map((name) => path.basename(name))).toEqual(['app.asar', 'app.R']);
  expect(fs.statSync(third.pathOf('dir')).mtimeMs).toBe(1_234_567_890_000);
  const listing = execFileSync('tar', ['--utc', '-tvzf', third.pathOf('tar.gz')]).toString();
  expect(listing).toMatch(/2009-02-13 23:31.*app\.R/);
});
