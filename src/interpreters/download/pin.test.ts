import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { tarOf } from '../../../e2e/runtimes/archives.js';
import { serveDownloads, sha256 } from '../../../e2e/runtimes/download-server.js';
import type { Files } from '../../../e2e/support/files.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { loadProject } from '../../project/load-project.js';
import type { Language } from '../../shared/states.js';
import { interpreterPath, type DownloadSource } from './layout.js';
import { obtainRuntime } from './obtain.js';
import { pinRuntimes } from './pin.js';
import type { PinOptions } from './pin.js';
import { PINNED_VERSIONS } from './pins.js';
import { rArchiveUrl } from './r-builds.js';

const HERE = { platform: process.platform, arch: process.arch };
const WINDOWS_ARM = { platform: 'win32', arch: 'arm64' } as const;
const PYTHON_INDEX =
  'https://releases.astral.sh/github/versions/main/v1/python-build-standalone.ndjson';
const rArchive = (mark: string) => tarOf([{ name: `R/${interpreterPath('r')}`, content: mark }]);

/** The providers' files, served from loopback whichever host is asked. */
async function setUp(byUrl: Record<string, string | Buffer> = {}) {
  const server = await serveDownloads({});
  onTestFinished(server.close);
  const publish = (url: string, content: string | Buffer) =>
    (server.files[url.replace('https://', '')] = Buffer.from(content));
  for (const [url, content] of Object.entries(byUrl)) publish(url, content);
  const test = testContext({
    fetch: (url, init) => fetch(`${server.url}/${url.replace('https://', '')}`, init),
  });
  async function pin(
    language: Language,
    settings = {},
    options: PinOptions = HERE,
    files: Files = {},
  ) {
    const dir = tempFolder({
      [language === 'r' ? 'app.R' : 'app.py']: '',
      'shinydesk.yml': JSON.stringify({ dependencies: { [language]: settings } }),
      ...files,
    });
    const { manifest } = await loadProject(dir, { purpose: 'run', strategy: 'auto-download' });
    const { runtimes } = await pinRuntimes(manifest!, options, test.context);
    expect(Object.keys(runtimes)).toEqual([language]);
    return { ...(runtimes[language] as DownloadSource), dir };
  }
  return { ...test, server, publish, pin };
}

it.each([
  ['linux', 'x64', 'manylinux_2_34/R-4.4.3-manylinux_2_34.tar.gz', 'x86_64-unknown-linux-gnu'],
  [
    'linux',
    'arm64',
    'manylinux_2_34/R-4.4.3-manylinux_2_34-arm64.tar.gz',
    'aarch64-unknown-linux-gnu',
  ],
  ['darwin', 'x64', 'macos/R-4.4.3-macos.tar.gz', 'x86_64-apple-darwin'],
  ['darwin', 'arm64', 'macos/R-4.4.3-macos-arm64.tar.gz', 'aarch64-apple-darwin'],
  ['win32', 'x64', 'windows/R-4.4.3-windows.zip', 'x86_64-pc-windows-msvc'],
  ['win32', 'arm64', 'windows/R-4.4.3-windows.zip', 'aarch64-pc-windows-msvc'],
] as const)('knows the archives for %s on %s', async (platform, arch, r, triple) => {
  expect(rArchiveUrl('4.4.3', { platform, arch })).toMatch(new RegExp(`^https://.*/${r}$`));
  const { pin, server } = await setUp();
  expect(await pin('python', {}, { platform, arch })).toMatchObject({
    version: PINNED_VERSIONS.python,
    url: expect.stringContaining(`-${triple}-install_only_stripped.tar.gz`),
    sha256: expect.stringMatching(/^[\da-f]{64}$/),
  });
  expect(server.requests).toEqual([]);
});

describe('R', () => {
  it('is downloaded once for its sum, and needs no network after that', async () => {
    const archive = rArchive('a');
    const { pin, server, context } = await setUp({
      [rArchiveUrl(PINNED_VERSIONS.r, HERE)]: archive,
    });
    const source = await pin('r');
    expect(source).toMatchObject({ version: PINNED_VERSIONS.r, sha256: sha256(archive) });
    expect((await pin('r')).sha256).toBe(source.sha256);
    await obtainRuntime('r', source, context);
    expect(server.requests).toHaveLength(1);
  });

  it('is asked for again before shipping, since an archive may be rebuilt', async () => {
    const url = rArchiveUrl('4.4.3', HERE);
    const { pin, server, publish, logged } = await setUp({ [url]: rArchive('a') });
    const sum = async () =>
      (await pin('r', { version: '4.4.3' }, { ...HERE, refresh: true })).sha256;
    expect([await sum(), await sum()]).toEqual(Array(2).fill(sha256(rArchive('a'))));
    expect(server.requests.map(({ method }) => method)).toEqual(['GET', 'HEAD']);
    publish(url, rArchive('b'));
    expect(await sum()).toBe(sha256(rArchive('b')));
    await server.close();
    expect(await sum()).toBe(sha256(rArchive('b')));
    expect(logged.at(-1)).toContain('as last time');
  });

  it('follows latest, a series and renv.lock', async () => {
    const versions = ['next', 'devel', '4.9.1', '4.10.0', '4.4.3', '4.4.1'];
    const list = 'https://cdn.posit.co/r/versions.json';
    const { pin, publish } = await setUp({ [list]: JSON.stringify({ r_versions: versions }) });
    for (const version of [...versions, '5.0.0'])
      publish(rArchiveUrl(version, HERE), rArchive(version));
    expect((await pin('r', { version: 'latest' })).version).toBe('4.10.0');
    expect((await pin('r', { version: '4.4' })).version).toBe('4.4.3');
    const lock = { 'renv.lock': '{"R": {"Version": "4.4.1"}, "Packages": {}}' };
    expect((await pin('r', {}, HERE, lock)).version).toBe('4.4.1');

    publish(list, JSON.stringify({ r_versions: ['5.0.0'] }));
    expect((await pin('r', { version: 'latest' })).version).toBe('4.10.0');
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 8 * 24 * 3600_000);
    onTestFinished(() => clock.mockRestore());
    expect((await pin('r', { version: 'latest' })).version).toBe('5.0.0');
  });

  it('is not pinned to a version that is missing, or to a sign-in page', async () => {
    const { pin } = await setUp({ [rArchiveUrl('4.4.3', HERE)]: '<html>Please sign in' });
    await expect(pin('r', { version: '4.4.9' })).rejects.toThrow(/no build of R 4.4.9.*r\.version/);
    await expect(pin('r', { version: '3.5.0' }, WINDOWS_ARM)).rejects.toThrow('Windows on arm64');
    await expect(pin('r', {}, { platform: 'linux', arch: 'ia32' })).rejects.toThrow('no build');
    await expect(pin('r', { version: '4.4.3' })).rejects.toThrow('could not be unpacked');
  });
});

describe('Python', () => {
  const target = { platform: 'darwin', arch: 'arm64' } as const;
  const release = (version: string, ...variants: string[]) => {
    const artifacts = variants.map((variant) => {
      const url = `https://astral.test/${version}/${variant}`;
      return { platform: 'aarch64-apple-darwin', variant, url, sha256: sha256(url) };
    });
    return JSON.stringify({ version, artifacts });
  };
  const index = [
    release('3.30.0rc1+20300101', 'install_only_stripped'),
    release('3.29.1+20300101', 'freethreaded+install_only', 'pgo+lto+full'),
    release('3.29.0+20290101', 'install_only_stripped'),
    release('3.29.0+20290202', 'install_only', 'install_only_stripped'),
    release('3.12.10+20250529', 'install_only_stripped'),
    release('3.12.3+20240415', 'install_only'),
    '',
  ].join('\n');
  const old = { 'pyproject.toml': '[project]\nname = "a"\nrequires-python = ">=3.10,<3.13"\n' };

  it.each([
    ['latest', {}, '3.29.0+20290202/install_only_stripped'],
    ['3.12', {}, '3.12.10+20250529/install_only_stripped'],
    ['3.12.3', {}, '3.12.3+20240415/install_only'],
    ['3.30.0rc1', {}, '3.30.0rc1+20300101/install_only_stripped'],
    [null, old, '3.12.10+20250529/install_only_stripped'],
  ])('%s is found in the index, with its sum', async (version, files, name) => {
    const { pin, server } = await setUp({ [PYTHON_INDEX]: index });
    const url = `https://astral.test/${name}`;
    for (const _ of ['asked', 'cached']) {
      expect(await pin('python', { version }, target, files)).toMatchObject({
        url,
        sha256: sha256(url),
      });
    }
    expect(server.requests).toHaveLength(1);
  });

  it('lists what is on offer when a version is not', async () => {
    const { pin } = await setUp({ [PYTHON_INDEX]: index });
    await expect(pin('python', { version: '3.12.4' }, target)).rejects.toMatchObject({
      failure: { kind: 'runtime-unavailable', log: 'On offer: 3.29.0, 3.12.10, 3.12.3.' },
    });
  });
});

it("takes an author's own archive as it is", async () => {
  const { pin, server } = await setUp();
  const own = (url: string, sum = sha256('R')) => ({ download: { url, sha256: sum } });
  const url = 'https://10.1.2.3.test/R-4.4.3.tar.gz';
  expect(await pin('r', own(url))).toMatchObject({ url, version: '4.4.3' });
  const [shipping, files] = [{ ...HERE, refresh: true }, { 'vendor/my r.tgz': 'R' }];
  const local = await pin('r', own('vendor\\my r.tgz'), shipping, files);
  expect(local.url).toBe(path.join(local.dir, 'vendor', 'my r.tgz'));
  expect((await pin('r', own(pathToFileURL(local.url).href))).url).toBe(local.url);
  await expect(pin('r', own(local.url, sha256('')), shipping)).rejects.toThrow('not the one');
  expect(server.requests).toEqual([]);
});
