import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { zipOf } from '../../../e2e/runtimes/archives.js';
import { serveDownloads, sha256 } from '../../../e2e/runtimes/download-server.js';
import { startServer } from '../../../e2e/support/apps.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { electronToPack } from '../../packaging/electron-dist.js';
import { executableIn, PINNED_VERSION } from '../../packaging/electron-download.js';
import { hasFallback } from './fallback.js';
import { obtainElectron } from './obtain.js';

const PINNED_ZIP = `v${PINNED_VERSION}/electron-v${PINNED_VERSION}-${process.platform}-${process.arch}.zip`;

// Hides the archives that other tools have downloaded on this machine.
beforeEach(() => {
  for (const name of ['HOME', 'XDG_CACHE_HOME', 'LOCALAPPDATA']) vi.stubEnv(name, tempFolder());
});

/** An empty mirror, named without a final slash, and a cache that holds the given Electron. */
async function setUp(cached: string) {
  const mirror = await serveDownloads({});
  onTestFinished(mirror.close);
  const test = testContext({ env: { ELECTRON_MIRROR: mirror.url } });
  const dir = path.join(test.context.folders.cache, 'electron', cached);
  fs.mkdirSync(path.dirname(executableIn(dir)), { recursive: true });
  fs.writeFileSync(executableIn(dir), '');
  return { ...test, mirror, dir };
}

it.runIf(process.platform === 'linux')(
  'run and export share the Electron in the cache',
  async () => {
    const { context, mirror, dir } = await setUp(`${PINNED_VERSION}-${process.arch}`);
    const machine = { platform: 'linux', arch: process.arch as 'x64' } as const;
    expect(await obtainElectron(context)).toMatchObject({ dir, origin: 'official' });
    expect(await electronToPack({ version: PINNED_VERSION }, machine, context)).toBe(dir);
    expect(mirror.requests).toEqual([]);
  },
);

it("export takes another version only with its release's checksum, and only once", async () => {
  const { context, mirror } = await setUp('other');
  const [name, zip] = ['electron-v40.1.0-win32-x64.zip', await zipOf([{ name: 'electron.exe' }])];
  const listSum = (sum: string) =>
    (mirror.files['v40.1.0/SHASUMS256.txt'] = Buffer.from(`${sum} *${name}\n`));
  const obtain = () =>
    electronToPack({ version: '40.1.0' }, { platform: 'win', arch: 'x64' }, context);
  mirror.files[`v40.1.0/${name}`] = zip;
  listSum(sha256('other'));
  await expect(obtain()).rejects.toThrow(/checksum[^]*--electron-dist/);
  listSum(sha256(zip));
  expect(fs.readdirSync(await obtain())).toEqual(['electron.exe']);
  await mirror.close();
  expect(fs.readdirSync(await obtain())).toEqual(['electron.exe']);
});

describe.runIf(hasFallback)('the fallback', () => {
  it('is taken when the mirror lacks Electron or is off, and names the cause', async () => {
    const { context, mirror, logged, dir } = await setUp('33.2.1-fallback');
    expect(await obtainElectron(context)).toMatchObject({ dir, origin: 'fallback' });
    expect(logged.at(-1)).toContain(
      `${mirror.url}/${PINNED_ZIP}: the server answered with status 404`,
    );
    const closed = await serveDownloads({});
    await closed.close();
    await obtainElectron({ ...context, env: { ELECTRON_MIRROR: `${closed.url}/` } });
    expect(logged.at(-1)).toContain('ECONNREFUSED');
    expect(fs.readdirSync(path.dirname(dir))).toEqual(['33.2.1-fallback']);
  });

  it('is not taken for a wrong checksum', async () => {
    const { context, mirror } = await setUp('33.2.1-fallback');
    mirror.files[PINNED_ZIP] = await zipOf([{ name: 'electron', mode: 0o755 }]);
    await expect(obtainElectron(context)).rejects.toThrow('Expected SHA-256');
  });

  it('is not taken for a slow mirror, whose file is downloaded', async () => {
    const { context } = await setUp('33.2.1-fallback');
    let wakes: Promise<void> | undefined;
    const { origin } = await startServer((_, response) => {
      void (wakes ??= delay(6000)).then(() => response.end('late'));
    });
    const slow = { ...context, env: { ELECTRON_MIRROR: origin } };
    await expect(obtainElectron(slow)).rejects.toThrow(`Received SHA-256: ${sha256('late')}`);
  }, 60_000);
});
