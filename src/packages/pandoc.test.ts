import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { configFile, failureOf, project, served } from '../../e2e/packages/preparing.js';
import { servePythonIndex } from '../../e2e/packages/python-index.js';
import { obtainPandoc } from './pandoc.js';

const wheelFor = (platform: string, program: string) => ({
  name: 'pypandoc-binary',
  platform,
  files: {
    [`pypandoc/files/${program}`]: '#!/bin/sh\necho provided\n',
    'pypandoc/files/copyright.pandoc': 'GPL',
  },
});

test.runIf(process.platform === 'linux')(
  'pandoc is provided where the machine has none',
  async () => {
    const index = await served(
      servePythonIndex([
        wheelFor('manylinux1_x86_64.manylinux2014_aarch64', 'pandoc'),
        wheelFor('win_amd64', 'pandoc.exe'),
      ]),
    );
    const app = project(
      { 'app.R': '', ...configFile({ dependencies: { pandoc: true } }) },
      { SHINYDESK_PANDOC: '/absent/pandoc', PIP_INDEX_URL: index.url, PIP_EXTRA_INDEX_URL: '' },
    );
    const wheel = Object.keys(index.files).find((name) => name.includes('manylinux'))!;
    const whole = index.files[wheel]!;
    index.files[wheel] = 'damaged on the way';
    expect(await failureOf(app.prepare())).toMatchObject({ kind: 'download-checksum' });

    index.files[wheel] = whole;
    const { env } = await app.prepare();
    expect(app.questions[1]).toMatchObject({ packages: [{ name: 'pandoc' }] });
    expect(execFileSync('pandoc', { env, encoding: 'utf8' })).toBe('provided\n');
    expect(fs.readdirSync(env.RSTUDIO_PANDOC!)).toEqual(['copyright.pandoc', 'pandoc']);

    const forWindows = await obtainPandoc({ platform: 'win32', arch: 'x64' }, app.context);
    expect(path.basename(forWindows)).toBe('pandoc.exe');
    await index.close();
    await app.prepare();
    expect(app.questions).toHaveLength(2);
  },
);
