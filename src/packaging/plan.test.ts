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
  [
    'linux',
    { runtime_strategy: 'bundled' },
    { platforms: ['win', 'linux'], targets: ['zip'] },
    'win-x64: zip, linux-x64: zip',
  ],
])('on %s, config %j and flags %j build %s', async (host, build, request, expected) => {
  expect(await plan(host, build, request)).toBe(expected);
});

test.each<[Platform, object, BuildRequest, RegExp]>([
  ['linux', {}, { targets: ['dmg'] }, /only on macOS/],
  ['win', {}, { targets: ['deb'] }, /only on Linux or macOS/],
  ['linux', {}, { targets: ['deb'], platforms: ['win'] }, /Add --platform linux/],
])('on %s, config %j and flags %j are refused', async (host, build, request, expected) => {
  expect(await plan(host, build, request)).toMatch(expected);
});

test("an author's archive serves one machine", async () => {
  const archive = { url: 'r.zip', sha256: 'a'.repeat(64) };
  const refusalsWith = async (r: object) => {
    const build = {
      runtime_strategy: 'bundled',
      platforms: ['linux', 'win'],
      architectures: ['x64'],
    };
    const manifest = await manifestWith({ build, dependencies: { r } });
    return planBuilds(manifest, {}, { platform: 'linux', arch: 'x64' }).refusals;
  };
  expect(await refusalsWith({ download: archive })).toEqual([
    expect.stringMatching(/download_for, under linux-x64 and win-x64/),
  ]);
  expect(await refusalsWith({ download: archive, download_for: { 'win-x64': archive } })).toEqual(
    [],
  );
  await expect(refusalsWith({ download_for: { windows: archive } })).rejects.toThrow('win-x64');
  const insecure = { 'win-x64': { ...archive, url: 'http://example.org/r.zip' } };
  await expect(refusalsWith({ download_for: insecure })).rejects.toThrow('https');
});
