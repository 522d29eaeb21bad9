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
