import fs from 'node:fs';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { serveDownloads } from '../../../e2e/runtimes/download-server.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { appImageTools } from './appimage-tools.js';

it.skipIf(process.platform === 'win32')(
  'the runtime from npm stands in for absent tools, never for wrong ones',
  async () => {
    const mirror = await serveDownloads({});
    onTestFinished(mirror.close);
    const home = tempFolder({
      'bin/mksquashfs': '',
      'appimage/bare-app-image@0.1.2-x64/runtime': 'from npm',
    });
    fs.chmodSync(path.join(home, 'bin/mksquashfs'), 0o755);
    const { context, logged } = testContext({
      env: {
        HOME: home,
        PATH: `${home}/bin:${process.env.PATH}`,
        ELECTRON_BUILDER_BINARIES_MIRROR: `${mirror.url}/`,
      },
    });
    context.folders.cache = home;

    expect(String((await appImageTools('x64', home, context)).runtime)).toBe('from npm');
    expect(logged.at(-1)).toMatch(/could not be downloaded \(.*404.*bare-app-image/);

    mirror.files[mirror.requests[0]!.url.slice(1)] = Buffer.from('other tools');
    await expect(appImageTools('x64', home, context)).rejects.toMatchObject({
      output: expect.stringContaining('checksum'),
    });
  },
  120_000,
);
