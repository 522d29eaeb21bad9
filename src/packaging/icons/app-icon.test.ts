import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { manifestWith } from '../../../e2e/export/manifests.js';
import { resources } from '../../../e2e/support/paths.js';
import { testContext } from '../../../e2e/support/unit.js';
import { loadAppIcon } from './app-icon.js';
import { isFullIco, isIcns, largestPng } from './containers.js';

const png = fs.readFileSync(path.join(resources, 'icons', 'icon-256.png'));
const svg =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 10"><rect width="20" height="10" fill="red"/></svg>';

test('one PNG gives every size and both containers, which give the picture back', async () => {
  const { context, logged } = testContext();
  const icon = loadAppIcon(await manifestWith({ icon: 'a.png' }, { 'a.png': png }), 'win', context);
  const sizes = [...(await icon.sizes())].map(([size, image]) => [
    size,
    image.readUInt32BE(16),
    image.readUInt32BE(20),
  ]);
  expect(sizes).toEqual(
    [1024, 512, 256, 128, 64, 48, 32, 24, 16].map((size) => [size, size, size]),
  );
  const [ico, icns] = [await icon.ico(), await icon.icns()];
  expect([isFullIco(ico), isIcns(icns), icns.readUInt32BE(4)]).toEqual([true, true, icns.length]);
  expect([largestPng(ico)?.width, largestPng(icns)?.width]).toEqual([256, 1024]);

  const files = { 'a.ico': ico, 'a.svg': svg };
  const manifest = await manifestWith({ icons: { win: 'a.ico', linux: 'a.svg' } }, files);
  expect((await loadAppIcon(manifest, 'win', context).ico()).equals(ico)).toBe(true);
  expect(largestPng((await loadAppIcon(manifest, 'linux', context).png())!)?.width).toBe(512);
  expect(logged).toEqual([]);
});

test('a damaged image warns, and our own icon stands in', async () => {
  const { context, logged } = testContext();
  const manifest = await manifestWith({ icon: 'a.png' }, { 'a.png': png.subarray(0, 60) });
  const icon = loadAppIcon(manifest, 'linux', context);
  expect(await icon.png()).toBeUndefined();
  expect((await icon.sizes()).size).toBe(9);
  expect(logged).toEqual([expect.stringMatching(/a\.png cannot be drawn/)]);
});
