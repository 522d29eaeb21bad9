import fs from 'node:fs';
import { expect, test } from 'vitest';
import { evaluate } from '../../e2e/packages/preparing.js';
import { tempFolder, testContext } from '../../e2e/support/unit.js';
import { withProxy } from '../packages/proxy.js';
import { runtimeEnv } from './environment.js';

const r = { language: 'r' as const, executable: '/private/bin/Rscript', libraries: [] };

test.each([
  ['linux', {}, { LANG: 'C.UTF-8' }],
  ['linux', { LC_ALL: 'C', LANG: 'de_DE.UTF-8' }, { LC_ALL: 'C.UTF-8' }],
  ['linux', { LANG: 'xx_XX.UTF-8', LC_TIME: 'xx_XX' }, { LANG: 'C.UTF-8', LC_TIME: 'C.UTF-8' }],
  ['linux', { LC_CTYPE: 'UTF-8', LC_COLLATE: 'C' }, { LC_CTYPE: 'C.UTF-8', LC_COLLATE: 'C' }],
  ['darwin', { LANG: 'xx_XX.UTF-8' }, { LANG: 'en_US.UTF-8' }],
  ['darwin', {}, { LANG: 'en_US.UTF-8' }],
] as const)('on %s, the locale %o becomes %o', (platform, env, expected) => {
  expect(runtimeEnv(r, { env }, platform)).toMatchObject(expected);
  expect(runtimeEnv(r, { env: {} }, 'win32').LANG).toBeUndefined();
});

test('a locale that is installed stays, and serves for its language', () => {
  const header = Buffer.alloc(28);
  header.writeUInt32LE(28, 20);
  header.writeUInt32LE(11, 24);
  const folder = tempFolder({ 'xx_XX.utf8/LC_CTYPE': '' });
  fs.writeFileSync(`${folder}/archive`, Buffer.concat([header, Buffer.from('yy_YY.utf8\0')]));
  const places = { LOCPATH: folder, LOCALE_ARCHIVE: `${folder}/archive` };
  const env = { ...places, LANG: 'xx_XX.UTF-8', LC_TIME: 'yy_YY.UTF-8', LC_PAPER: 'yy_YY@euro' };
  expect(runtimeEnv(r, { env }, 'linux')).toMatchObject({ ...env, LC_PAPER: 'yy_YY.UTF-8' });
});

test("a private R gets none of the user's libraries or start-up files, and speaks UTF-8", () => {
  const home = tempFolder({
    '.Rprofile': 'cat("leaked profile")\n',
    '.Renviron': 'R_LIBS=~\n',
    'leak/x': '',
  });
  const leak = `${home}/leak`;
  const user = {
    PATH: process.env.PATH,
    HOME: home,
    R_LIBS: leak,
    R_LIBS_USER: leak,
    R_LIBS_SITE: leak,
    R_HOME: leak,
    R_PROFILE: `${home}/.Rprofile`,
    KEPT: 'kept',
    LANG: 'xx_XX.UTF-8',
  };
  const env = runtimeEnv({ ...r, privateEnv: {} }, { env: user });
  const said = evaluate(
    { executable: 'Rscript', env },
    'cat(Sys.getenv("KEPT"), l10n_info()[["UTF-8"]], .libPaths())',
  );
  expect(said).toMatch(/^kept TRUE /);
  expect(said).not.toContain(home);
  expect(env.PATH).toMatch(/^\/private\/bin[:;]/);
});

test("only the user's own Python keeps PYTHONPATH and PYTHONHOME", () => {
  const python = {
    language: 'python' as const,
    executable: '/p/bin/python3',
    libraries: ['/ours'],
  };
  const env = { PYTHONPATH: '/theirs', PYTHONHOME: '/home' };
  const apart = runtimeEnv({ ...python, privateEnv: {} }, { env });
  expect(apart).toMatchObject({ PYTHONPATH: '/ours', PYTHONNOUSERSITE: '1', PYTHONUTF8: '1' });
  expect(apart.PYTHONHOME).toBeUndefined();
  expect(runtimeEnv(python, { env }).PYTHONPATH).toMatch(/^\/ours.\/theirs$/);
});

test("loopback is never proxied, and an installer gets the system's proxy", async () => {
  const env = runtimeEnv(
    r,
    { env: { HTTP_PROXY: 'http://proxy.invalid', NO_PROXY: 'intranet' } },
    'linux',
  );
  expect(env.no_proxy).toBe('intranet,localhost,127.0.0.1,::1');
  const { context } = testContext({ proxyFor: () => Promise.resolve('http://system.invalid') });
  expect(await withProxy(env, 'https://index.invalid', context)).toBe(env);
  expect(await withProxy({}, 'https://index.invalid', context)).toMatchObject({
    https_proxy: 'http://system.invalid',
    NO_PROXY: 'localhost,127.0.0.1,::1',
  });
});
