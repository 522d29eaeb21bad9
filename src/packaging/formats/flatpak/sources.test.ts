import { expect, test } from 'vitest';
import { tempFolder } from '../../../../e2e/support/unit.js';
import type { Strategy } from '../../../config/manifest.js';
import { loadProject } from '../../../project/load-project.js';
import { snap } from '../snap.js';
import { flatpak } from './flatpak.js';
import { builderManifest } from './sources.js';

async function load(config: string, strategy?: Strategy) {
  const dir = tempFolder({ 'app.R': 'library(shiny)', 'shinydesk.yml': config });
  return (await loadProject(dir, { purpose: 'export', strategy })).manifest!;
}

test("by default it builds on Freedesktop's runtime and Electron's base, from a local folder", async () => {
  const recipe = builderManifest(await load('app: {slug: 3d-maps}'), '1.16.1');
  expect(recipe).toMatchObject({
    id: 'com.shinyelectron._3d-maps',
    branch: 'stable',
    runtime: 'org.freedesktop.Platform',
    base: 'org.electronjs.Electron2.BaseApp',
    'base-version': recipe['runtime-version'],
    modules: [{ sources: [{ type: 'dir', path: 'files' }] }],
  });
  expect(Object.keys(recipe['add-extensions'])).toEqual(['com.shinyelectron._3d_maps.Packages']);
});

test.each([
  ['system', '', [1, 1]],
  ['system', 'flatpak: {runtime: org.example.RPlatform}', [0, 1]],
  ['container', '', [1, 1]],
  ['auto-download', '', [0, 0]],
  ['auto-download', 'permissions: {network: false}', [1, 1]],
  ['bundled', 'permissions: {network: false}', [0, 0]],
  ['bundled', 'app: {slug: "2026"}', [0, 1]],
] as const)('refusals for %s with "%s"', async (strategy, config, counts) => {
  const manifest = await load(config, strategy);
  expect([flatpak, snap].map((format) => format.refusals?.(manifest).length)).toEqual(counts);
});
