import fs from 'node:fs';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { zipOf } from '../../../e2e/runtimes/archives.js';
import { serveDownloads, sha256 } from '../../../e2e/runtimes/download-server.js';
import { testContext } from '../../../e2e/support/unit.js';
import { findElectron, installElectron } from './index.js';
import { executableIn, officialArchive, PINNED_VERSION } from './official.js';

it('takes Electron from a mirror only with the sum that its package lists', async () => {
  const zip = await zipOf([
    { name: executableIn('.'), mode: 0o755 },
    { name: 'resources/default_app.asar' },
  ]);
  const mirror = await serveDownloads({});
  onTestFinished(mirror.close);
  const { context } = testContext({ env: { ELECTRON_MIRROR: `${mirror.url}/` } });
  const archive = officialArchive(context.env);
  mirror.files[
    `v${PINNED_VERSION}/electron-v${PINNED_VERSION}-${process.platform}-${process.arch}.zip`
  ] = zip;
  const dir = path.join(context.folders.cache, 'electron', `${PINNED_VERSION}-${process.arch}`);

  await expect(installElectron(archive, dir, 'Electron', context)).rejects.toThrow('not the one');
  expect(fs.existsSync(dir)).toBe(false);

  await installElectron({ ...archive, sha256: sha256(zip) }, dir, 'Electron', context);
  expect(fs.existsSync(path.join(dir, 'resources', 'default_app.asar'))).toBe(true);
  expect(findElectron(context)?.origin).toBe('official');
});
