import { expect, test } from 'vitest';
import { manifestWith } from '../../e2e/export/manifests.js';
import type { Platform } from './build.js';
import { planBuilds, type BuildRequest } from './plan.js';

async function plan(host: Platform, build: object, request: BuildRequest = {}) {
  const manifest = await manifestWith({
    build: { platforms: [host], architectures: ['x64'], ...build },
  });
  const { builds, refusals } = planBuilds(manifest, request, { platform: host, arch: 'x64' });
  return (
    refusals.join('\n') ||
    builds.map((b) => `${b.platform}-${b.arch}: ${b.targets.join(' ')}`).join(', ')
  );
}

const MATRIX = { platforms: ['mac', 'win', 'linux'], targets: ['deb', 'nsis'] };

test.each<[Platform, object, BuildRequest, string]>([
  ['linux', {}, {}, 'linux-x64: appimage'],
  ['win', {}, {}, 'win-x64: nsis'],
  ['mac', {}, {}, 'mac-x64: dmg zip'],
  ['linux', { targets: ['rpm'] }, { targets: ['deb', 'deb'] }, 'linux-x64: deb'],
  ['linux', { architectures: ['x64', 'arm64'] }, {}, 'linux-x64: appimage, linux-arm64: appimage'],
  ['mac', MATRIX, {}, 'mac-x64: dmg zip, win-x64: nsis, linux-x64: deb'],
  ['linux', MATRIX, { platforms: ['linux'] }, 'linux-x64: deb'],
  ['linux', MATRIX, { targets: ['rpm'] }, 'linux-x64: rpm'],
  ['linux', {}, { targets: ['nsis', 'deb'] }, 'linux-x64: deb, win-x64: nsis'],
  [
    'linux',
    { runtime_strategy: 'auto-download' },
    { platforms: ['win'], targets: ['zip'] },
    'win-x64: zip',
  ],
])('on %s, config %j and flags %j build %s', async (host, build, request, expected) => {
  expect(await plan(host, build, request)).toBe(expected);
});

test.each<[Platform, object, BuildRequest, RegExp]>([
  ['linux', {}, { targets: ['dmg'] }, /only on macOS/],
  ['win', {}, { targets: ['deb'] }, /only on Linux or macOS/],
  ['linux', {}, { targets: ['deb'], platforms: ['win'] }, /Add --platform linux/],
  [
    'linux',
    { runtime_strategy: 'bundled' },
    { architectures: ['arm64'] },
    /cannot bundle for Linux on arm64/,
  ],
  [
    'mac',
    { runtime_strategy: 'auto-download' },
    { architectures: ['x64', 'arm64'] },
    /once for each/,
  ],
])('on %s, config %j and flags %j are refused', async (host, build, request, expected) => {
  expect(await plan(host, build, request)).toMatch(expected);
});
