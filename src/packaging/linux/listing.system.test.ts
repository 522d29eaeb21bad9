import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import spdxIds from 'spdx-license-ids';
import { expect, test } from 'vitest';
import { manifestWith } from '../../../e2e/export/manifests.js';
import { resources } from '../../../e2e/support/paths.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import { CATEGORIES } from '../../config/keys/categories.js';
import { makeReadable } from '../../system/file-tree.js';
import { desktopEntry } from './desktop-entry.js';
import { metainfo } from './metainfo.js';
import { screenshotWarnings, writeScreenshots } from './screenshots.js';
import { snapLicence } from './snap-licence.js';

const ID = 'org.example.demo';
const PNG = fs.readFileSync(path.join(resources, 'icons/icon-256.png'));
const screenshots = [
  { image: 'my shot.png', caption: 'R&D <b>' },
  'https://example.org/b.png?c&d',
  'absent.png',
];

function expectToPass(cwd: string, command: string, ...args: string[]): void {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
}

test('every category, a licence and screenshots pass the validators', async () => {
  const linux = {
    categories: [...CATEGORIES, 'X-Lab'],
    license: '(mit or GPL-3.0-or-later) and proprietary',
    screenshots,
    screenshots_url: 'https://example.org/shots/',
  };
  const app = { homepage: 'https://example.org', author: 'The lab' };
  const manifest = await manifestWith({ app, linux }, { 'my shot.png': PNG });
  const xml = metainfo(manifest, ID);
  const folder = tempFolder({
    [`${ID}.metainfo.xml`]: xml,
    [`${ID}.desktop`]: desktopEntry(manifest, { id: ID, command: 'demo' }),
  });
  expectToPass(folder, 'desktop-file-validate', `${ID}.desktop`);
  expectToPass(folder, 'appstreamcli', 'validate', '--no-net', `${ID}.metainfo.xml`);

  writeScreenshots(folder, manifest);
  const [name = ''] = fs.readdirSync(path.join(folder, 'screenshots'));
  expect(fs.readFileSync(path.join(folder, 'screenshots', name))).toEqual(PNG);
  expect(xml.match(/<screenshot\b.*?<\/screenshot>/g)).toEqual([
    `<screenshot type="default"><caption>R&#38;D &#60;b&#62;</caption><image type="source">https://example.org/shots/${name}</image></screenshot>`,
    '<screenshot><image type="source">https://example.org/b.png?c&#38;d</image></screenshot>',
  ]);
  expect(screenshotWarnings(manifest)).toEqual([]);
});

test('a screenshot file that is served nowhere is left out, with the remedy', async () => {
  const manifest = await manifestWith({ linux: { screenshots } }, { 'my shot.png': PNG });
  expect(metainfo(manifest, ID).match(/<screenshot\b[^>]*>/g)).toEqual([
    '<screenshot type="default">',
  ]);
  expect(screenshotWarnings(manifest)).toEqual([expect.stringContaining('linux.screenshots_url')]);
});

test('snapd takes each licence that a snap would name', () => {
  const typed = [...spdxIds, 'LicenseRef-proprietary', 'GPL-3.0', 'LGPL-2.1+', 'Apache-2.0+'];
  const named = typed.flatMap((id) => snapLicence(id) ?? []);
  expect(named).toEqual(expect.arrayContaining(['MIT', 'GPL-3.0-or-later', 'Proprietary']));
  const yaml = `name: demo\nversion: "1"\nlicense: ${named.join(' OR ')}\n`;
  const folder = tempFolder({ 'meta/snap.yaml': yaml });
  makeReadable(folder);
  expectToPass(folder, 'snap', 'pack', '--check-skeleton', '.');
  expect(snapLicence('MIT AND LicenseRef-ours')).toBeUndefined();
});
