import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { manifestWith } from '../../e2e/export/manifests.js';
import { tempFolder, testContext } from '../../e2e/support/unit.js';
import type { Manifest } from '../config/manifest.js';
import { thisMachine } from './build.js';
import { stagePayload } from './stage-payload.js';

const stage = (manifest: Manifest) =>
  stagePayload(manifest, tempFolder(), thisMachine(), testContext().context);

test('an image from outside the app is shipped, and no path of this machine is', async () => {
  const image = path.join(tempFolder({ 'logo.svg': '<svg/>' }), 'logo.svg');
  const source = await manifestWith({
    build: { runtime_strategy: 'container' },
    splash: { image: `../${path.basename(path.dirname(image))}/logo.svg` },
  });
  const { folder, manifest } = await stage(source);
  expect(manifest).toMatchObject({
    root: 'app',
    apps: [{ dir: 'app' }],
    images: { splash: 'extras/0/logo.svg' },
  });
  expect(fs.readFileSync(path.join(folder, 'extras/0/logo.svg'), 'utf8')).toBe('<svg/>');
  expect(fs.existsSync(path.join(folder, 'resources', 'container'))).toBe(true);
  expect(JSON.stringify(manifest)).not.toContain(path.basename(source.root));
});

test("an app.exclude that takes the app's entry is an error", async () => {
  const manifest = await manifestWith({ app: { exclude: ['*.R'] } });
  await expect(stage(manifest)).rejects.toThrow(/app\.R would be left out/);
});

test('a local package from outside the app heeds app.exclude', async () => {
  const files = ['R/a.R', 'R/raw/b.R', 'raw/c', 'inst/big.csv', 'inst/kept.csv'];
  const dir = tempFolder({
    DESCRIPTION: 'Package: inhouse\nVersion: 1.0\n',
    ...Object.fromEntries(files.map((name) => [name, ''])),
  });
  const typed = `../${path.basename(dir)}`;
  const source = await manifestWith({
    build: { runtime_strategy: 'system' },
    app: { exclude: ['*.csv', '!kept.csv', `${typed}/raw`, `${typed}/**`, 'R/a.R'] },
    dependencies: { r: { local_packages: [typed] } },
  });
  const copy = path.join((await stage(source)).folder, 'extras', '0', path.basename(dir));
  const shipped = files.filter((name) => fs.existsSync(path.join(copy, name)));
  expect(shipped).toEqual(['R/a.R', 'R/raw/b.R', 'inst/kept.csv']);
});
