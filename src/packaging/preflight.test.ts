import path from 'node:path';
import { expect, test } from 'vitest';
import { manifestWith } from '../../e2e/export/manifests.js';
import { tempFolder, testContext } from '../../e2e/support/unit.js';
import type { Build } from './build.js';
import { chooseElectron } from './electron-dist.js';
import { buildRefusals, exportProblems, packagingTools } from './preflight.js';

const LINUX = { platform: 'linux', arch: 'x64' } as const;

test('check warns of secrets in files and in the config, without repeating them', async () => {
  const config = {
    desktop: { env: { API_TOKEN: 'hunter2', MODE: 'a' } },
    dependencies: { r: { repos: ['https://me:hunter2@example.org'] } },
  };
  const problems = await exportProblems(await manifestWith(config, { '.Renviron': 'A=hunter2' }));
  expect(problems.map(({ file, message }) => `${path.basename(file)}: ${message}`)).toEqual([
    expect.stringMatching(/^\.Renviron: .*secrets/),
    expect.stringMatching(/^shinydesk\.yml: desktop\.env\.API_TOKEN/),
    expect.stringMatching(/^shinydesk\.yml: .*example\.org holds a password/),
  ]);
  expect(JSON.stringify(problems)).not.toContain('hunter2');
  expect(await exportProblems(await manifestWith())).toEqual([]);
});

const sign = (keys: object) => ({ signing: { sign: true, ...keys } });
const pfx = sign({ win: { certificate_file: 'a.pfx' } });
const notarize = sign({ mac: { notarize: true, team_id: 'AB12' } });
const APPLE = { CSC_LINK: 'a.p12', APPLE_ID: 'a', APPLE_APP_SPECIFIC_PASSWORD: 'b' };

test.each<[Build['platform'], Build['targets'], object, NodeJS.ProcessEnv, RegExp]>([
  ['linux', ['deb', 'rpm'], {}, {}, /dpkg-deb was not found[^]*rpmbuild was not found/],
  ['linux', ['zip'], { signing: { linux: { gpg_sign: true } } }, {}, /gpg was not found/],
  [
    'win',
    ['nsis'],
    { installer: { license_file: 'gone.txt' } },
    {},
    /gone\.txt, which is not found/,
  ],
  ['win', ['zip'], sign({}), {}, /no certificate/],
  ['win', ['zip'], sign({ win: { certificate_file: 'b.pfx' } }), {}, /b\.pfx, which is not found/],
  ['win', ['zip'], pfx, {}, /Set CSC_KEY_PASSWORD/],
  ['win', ['zip'], pfx, { CSC_KEY_PASSWORD: '' }, /^$/],
  ['win', ['zip'], sign({ win: { command: 'absent {file}' } }), {}, /starts absent, which is not/],
  ['win', ['zip'], sign({ win: { command: './a.pfx {env:PIN} {file}' } }), {}, /variable PIN/],
  [
    'win',
    ['zip'],
    sign({ win: { command: 'a {file}', certificate_file: 'a.pfx' } }),
    {},
    /Keep one/,
  ],
  ['mac', ['dmg'], sign({ mac: { identity: 'Lab' } }), {}, /no certificate for "Lab"/],
  ['mac', ['dmg'], notarize, { CSC_LINK: 'a.p12' }, /APPLE_ID/],
  ['mac', ['dmg'], notarize, APPLE, /^$/],
])('%s %j with %j and %j', async (platform, targets, config, env, expected) => {
  const manifest = await manifestWith({ ...config }, { 'a.pfx': '' });
  const { context } = testContext({ env: { PATH: tempFolder(), ...env } });
  const refusals = await buildRefusals(manifest, [{ platform, arch: 'x64', targets }], context);
  expect(refusals.join('\n')).toMatch(expected);
});

test('doctor learns of each tool with its remedy', () => {
  const tools = packagingTools({ PATH: tempFolder() }, LINUX);
  expect(tools).toContainEqual(
    expect.objectContaining({
      name: 'mksquashfs',
      path: undefined,
      remedy: expect.stringContaining('squashfs-tools'),
    }),
  );
});

test("the Electron is the config's, and one out of support gets a warning", async () => {
  const fetch = () => Promise.resolve(Response.json({ tag_name: 'v99.1.0' }));
  const { context, logged } = testContext({ env: {}, fetch });
  const choose = async (version: string | null, dist?: string) =>
    chooseElectron(
      await manifestWith({ dependencies: { electron: { version } } }),
      [LINUX],
      dist,
      context,
    );
  expect(await choose(null)).toEqual({ version: expect.stringMatching(/^\d+\.\d+\.\d+$/) });
  expect(await choose('latest')).toEqual({ version: '99.1.0' });
  expect(logged).toEqual([]);
  const dist = tempFolder({ electron: 'Chrome/1 Electron/34.1.2 Safari' });
  expect(await choose(null, dist)).toEqual({ version: '34.1.2', dist });
  expect(logged).toEqual([expect.stringContaining('34.1.2 is out of support')]);
  await expect(choose('22.0.0')).rejects.toThrow(/too old/);
  await expect(choose('40')).rejects.toThrow(/all three numbers/);
});
