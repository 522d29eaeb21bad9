import { generateKeyPairSync, type KeyObject } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { parseUpdateInfo } from 'electron-updater/out/providers/Provider.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { manifestWith } from '../../e2e/export/manifests.js';
import '../../e2e/support/seed.js';
import { tempFolder, testContext } from '../../e2e/support/unit.js';
import { readConfig } from '../cli/api.js';
import { feedFault } from '../config/feed-signature.js';
import type { Manifest } from '../config/manifest.js';
import { privateKeysIn, publicHalfOf, readPublicKey } from '../system/update-keys.js';
import type { Build } from './build.js';
import { feedKeys } from './signing/feed-keys.js';
import { writeUpdateFeeds } from './update-feed.js';

const [key, otherKey] = [0, 1].map(() => generateKeyPairSync('ed25519').privateKey);
const pemOf = (one: KeyObject) => one.export({ format: 'pem', type: 'pkcs8' }).toString();
const [secret] = privateKeysIn(pemOf(key));

const GENERIC = { provider: 'generic', generic: { url: 'https://example.org/stable' } };
const appWith = (updates: object = {}, app: object = {}, files = {}) =>
  manifestWith(
    {
      app: { version: '1.10', ...app },
      updates: { enabled: true, ...GENERIC, public_key: publicHalfOf(key), ...updates },
    },
    files,
  );

const BUILDS = {
  'latest-linux.yml': { platform: 'linux', arch: 'x64', target: 'appimage', blockMapSize: 1 },
  'latest-linux-arm64.yml': { platform: 'linux', arch: 'arm64', target: 'deb' },
  'latest.yml': { platform: 'win', arch: 'x64', target: 'nsis' },
  'latest-mac.yml': { platform: 'mac', arch: 'arm64', target: 'zip' },
} as const;

/** An export's feed, as the updater reads it. */
async function feedOf(app: Manifest, keys = [key], name: keyof typeof BUILDS = 'latest-linux.yml') {
  const folder = tempFolder({ installer: 'bytes' });
  const release = { ...BUILDS[name], path: path.join(folder, 'installer') };
  await writeUpdateFeeds(folder, [release], app, keys);
  const text = fs.readFileSync(path.join(folder, name), 'utf8');
  return parseUpdateInfo(text, name, new URL('https://example.org'));
}

test.each([
  GENERIC,
  { provider: 'github', github: { owner: 'Lab', repo: 'demo' } },
  { provider: 's3', s3: { bucket: 'lab', path: '/demo/' } },
])('each feed for $provider is trusted on its own machine alone', async (updates) => {
  const app = await appWith(updates);
  const builds = Object.entries(BUILDS);
  for (const [name] of builds) {
    const feed = await feedOf(app, [key], name as keyof typeof BUILDS);
    const fromGitHub = { ...feed, tag: 'v1.10', releaseNotes: '', assets: [] };
    for (const [other, { platform, arch }] of builds) {
      const fault = feedFault(fromGitHub, app, [`${platform}-${arch}`]);
      expect(fault).toBe(other === name ? undefined : 'update-foreign');
    }
  }
});

test('a feed is refused unless it is signed for this app and channel', async () => {
  const app = await appWith();
  const faultOf = async (from: Manifest, keys = [key]) =>
    feedFault(await feedOf(from, keys), app, ['linux-x64']);
  const beta = { generic: { url: 'https://example.org/beta' } };
  expect(await faultOf(app, [])).toBe('update-unsigned');
  expect(await faultOf(app, [otherKey])).toBe('update-altered');
  expect(await faultOf(await appWith({}, { slug: 'other' }))).toBe('update-foreign');
  expect(await faultOf(await appWith(beta))).toBe('update-foreign');

  expect(await faultOf(app, [otherKey, key])).toBeUndefined();
  const moved = await appWith({ ...beta, moved_from: 'https://EXAMPLE.org/stable/' });
  expect(await faultOf(moved)).toBeUndefined();
});

test('any change to a signed feed is refused', async () => {
  const app = await appWith();
  const good = await feedOf(app);
  const places =
    'version releaseName files files.0.url files.0.sha512 files.0.sha2 files.1 path packages signed signed.statement signed.signatures signed.signatures.0'.split(
      ' ',
    );
  fc.assert(
    fc.property(fc.constantFrom(...places), fc.jsonValue(), (place, value) => {
      const feed = structuredClone(good);
      const steps = place.split('.');
      const parent = steps.slice(0, -1).reduce((at, step) => Reflect.get(at, step), feed);
      Reflect.set(parent, steps.at(-1)!, value);
      expect(feedFault(feed, app, ['linux-x64'])).toMatch(/^update-(altered|unsigned)$/);
    }),
  );
});

test('keys are found however they were pasted, and in no other text', () => {
  const lineEnds = fc.constantFrom('\n', '\r\n', ' ', '\\n', '');
  fc.assert(
    fc.property(fc.string(), lineEnds, (noise, end) => {
      expect(privateKeysIn(noise + pemOf(key).replaceAll('\n', end) + noise)).toEqual([secret]);
      expect(privateKeysIn(noise + publicHalfOf(key))).toEqual([]);
      expect(readPublicKey(noise + secret)).toBeUndefined();
    }),
  );
});

function keysFor(app: Manifest, variable?: string, files: string[] = [], target = 'deb') {
  const builds = [{ platform: 'linux', arch: 'x64', targets: [target] }] as Build[];
  const { context } = testContext({ env: { SHINYDESK_UPDATE_KEY: variable } });
  try {
    return feedKeys(app, builds, files, context).map(publicHalfOf);
  } catch (error) {
    expect(String(error)).not.toContain(secret.slice(21, 40));
    return String(error);
  }
}

test('an export takes its key from a file or the variable, and refuses a wrong one', async () => {
  const app = await appWith();
  const saved = Buffer.from(`\uFEFF${pemOf(key).replaceAll('\n', '\r\n')}`, 'utf16le');
  const file = path.join(tempFolder({ key: saved }), 'key');
  const own = [publicHalfOf(key)];
  expect([keysFor(app, '', [file]), keysFor(app, file), keysFor(app, pemOf(key))]).toEqual([
    own,
    own,
    own,
  ]);
  expect(keysFor(app, '', [], 'dir')).toEqual([]);
  expect(keysFor(await appWith({ public_key: [] }))).toEqual([]);

  expect(keysFor(app)).toMatch(/no private key was given.*--update-key/);
  expect(keysFor(app, pemOf(otherKey))).toMatch(/is not in updates.public_key.*--update-key/);
  expect(keysFor(app, secret.slice(0, 50))).toMatch(/names no file, and holds no Ed25519/);
  expect(keysFor(app, '', [secret])).toMatch(/takes a file/);
  expect(keysFor(app, '', [`${file}s`])).toMatch(/keys: The file cannot be read/);
});

test('a private key is neither shipped nor shown', async () => {
  const app = await appWith({}, {}, { 'notes.bak': pemOf(key) });
  expect(keysFor(app, pemOf(key))).toMatch(/notes.bak holds the private key/);

  const read = readConfig(tempFolder({ 'shinydesk.yml': `updates: {public_key: ${secret}}` }));
  expect(read.problems).toMatchObject([
    { severity: 'error', line: 1, message: expect.stringContaining('not a private key') },
  ]);
  expect(JSON.stringify(read)).not.toContain(secret.slice(21, 40));
});
