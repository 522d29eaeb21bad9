import { expect, test } from 'vitest';
import type { Config } from '../../config/schema.js';
import { canMount } from './app-folder.js';
import type { EngineTraits } from './engine/engine.js';
import { mountOptions, placeInContainer } from './mounts.js';
import { cannotGoOffline } from './offline.js';
import { identityFor } from './run-as.js';

const engine = (traits: Partial<EngineTraits> = {}): EngineTraits => ({
  name: 'docker',
  version: '1',
  platform: 'linux/amd64',
  isRootless: false,
  isVirtual: false,
  hasSelinux: false,
  remapsUsers: false,
  ...traits,
});
const user = { uid: 1001, gid: 100 };
const root = { uid: 0, gid: 0 };

test.each([
  ['Docker', {}, 'linux', user, user],
  [
    'Docker with remapped users',
    { remapsUsers: true },
    'linux',
    user,
    { ...user, usernsMode: 'host' },
  ],
  [
    'rootless Podman',
    { name: 'podman', isRootless: true },
    'linux',
    user,
    { ...user, usernsMode: 'keep-id' },
  ],
  ['rootless Docker', { isRootless: true }, 'linux', user, root],
  ['Docker Desktop on Linux', { isVirtual: true }, 'linux', user, root],
  ['Docker Desktop on macOS', { isVirtual: true }, 'darwin', user, user],
  ['Docker Desktop on Windows', { isVirtual: true }, 'win32', undefined, { uid: 1000, gid: 1000 }],
  ['Docker, for root', {}, 'linux', root, { uid: 65_534, gid: 65_534, isStandIn: true }],
] as const)('who the app runs as under %s', (_name, traits, platform, ids, expected) => {
  expect(identityFor(engine(traits), platform, ids, root)).toEqual(expected);
});

test("a permitted folder keeps its path, unless that would hide one of the image's", () => {
  const places = ['/home/u/data', '/opt/data', '/opt', '/usr', '/etc/ssl', '/app', '/apples', '/'];
  expect(places.map((place) => placeInContainer(place, 'linux'))).toEqual([
    '/home/u/data',
    '/opt/data',
    '/run/host/opt',
    '/run/host/usr',
    '/run/host/etc/ssl',
    '/run/host/app',
    '/apples',
    '/run/host',
  ]);
  expect(placeInContainer('C:\\Users\\u\\Documents', 'win32')).toBe('/mnt/c/Users/u/Documents');
  expect(mountOptions([{ host: 'C:\\a', container: '/a', readOnly: true }]).Binds).toEqual([
    'C:\\a:/a:ro',
  ]);
});

test('an app that the engine cannot see is mounted from a copy', () => {
  expect(canMount('/Applications/A.app/x', 'darwin', {})).toBe(false);
  expect(canMount('/Users/u/x', 'darwin', {})).toBe(true);
  expect(canMount('/tmp/.mount_a/x', 'linux', { APPDIR: '/tmp/.mount_a' })).toBe(false);
  expect(canMount('/opt/a/x', 'linux', { APPDIR: '/tmp/.mount_a' })).toBe(true);
  expect(canMount('/opt/a/x', 'linux', { HOME: '/home/u' }, true)).toBe(false);
  expect(canMount('/home/u/x', 'linux', { HOME: '/home/u' }, true)).toBe(true);
  expect(canMount('C:\\a', 'win32', {})).toBe(true);
});

test('an app without network is refused by an engine in a virtual machine', () => {
  const config = { permissions: { network: false }, container: { image: null } } as Config;
  expect(cannotGoOffline(config, engine())).toBeUndefined();
  expect(cannotGoOffline(config, engine({ isVirtual: true }))?.log).toContain('virtual machine');
});
