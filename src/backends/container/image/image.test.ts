import fs from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pyApp, rApp } from '../../../../e2e/support/apps.js';
import { writeFiles, type Files } from '../../../../e2e/support/files.js';
import { resources } from '../../../../e2e/support/paths.js';
import { tempFolder, testContext } from '../../../../e2e/support/unit.js';
import { PINNED_VERSIONS } from '../../../interpreters/download/pins.js';
import { loadProject } from '../../../project/load-project.js';
import { findCredentials } from './credentials.js';
import { readEvents } from './events.js';
import { layerProgress } from './layer-progress.js';
import { recipeFor } from './recipe.js';
import { parseReference } from './reference.js';

describe('an image reference', () => {
  test.each([
    ['team/app', null, 'team/app:latest', 'docker.io'],
    ['ghcr.io/team/app', 'v1', 'ghcr.io/team/app:v1', 'ghcr.io'],
    ['localhost:5000/app', null, 'localhost:5000/app:latest', 'localhost:5000'],
    ['app:2', 'latest', 'app:2', 'docker.io'],
    ['app:2', '3', 'app:3', 'docker.io'],
    ['a.org/app:2@sha256:ab', '3', 'a.org/app@sha256:ab', 'a.org'],
  ])('%s with the tag %s', (image, tag, full, registry) => {
    expect(parseReference(image, tag)).toMatchObject({ full, registry });
  });

  test('reads the same once it is written out', () => {
    const images = fc.stringMatching(/^([a-z]+\.io(:\d{2,4})?\/)?[a-z]+(\/[a-z-]+)?(:[\w.]+)?$/);
    fc.assert(
      fc.property(images, (image) => {
        expect(parseReference(parseReference(image).full)).toEqual(parseReference(image));
      }),
    );
  });
});

describe('a recipe', () => {
  async function recipe(files: Files, config = {}, platform = 'linux/amd64') {
    const dir = writeFiles(path.join(tempFolder(), 'app'), {
      ...files,
      'shinydesk.yml': JSON.stringify(config),
    });
    const { manifest, problems } = await loadProject(dir, {
      purpose: 'run',
      strategy: 'container',
    });
    expect(manifest, JSON.stringify(problems)).toBeDefined();
    return recipeFor(manifest!.apps[0], manifest!, platform, resources);
  }
  const version = (language: string, wanted: string) => ({
    dependencies: { [language]: { version: wanted } },
  });

  test('has the base that the config or the app asks for', async () => {
    const pyproject = {
      'pyproject.toml': '[project]\nname = "a"\nrequires-python = ">=3.10,<3.12"',
    };
    const lock = { 'renv.lock': '{"R": {"Version": "4.3.2"}, "Packages": {}}' };
    const recipes = await Promise.all([
      recipe(rApp()),
      recipe(rApp(), version('r', '4.4.1')),
      recipe({ ...rApp(), ...lock }),
      recipe(pyApp(), version('python', 'latest')),
      recipe({ ...pyApp(), ...pyproject }),
    ]);
    expect(recipes.map(({ base }) => base.replace('docker.io/', ''))).toEqual([
      `rocker/r-ver:${PINNED_VERSIONS.r}`,
      'rocker/r-ver:4.4.1',
      'rocker/r-ver:4.3.2',
      'library/python:slim',
      'library/python:3.11-slim',
    ]);
    expect(recipes[1].name).toMatch(/:4\.4\.1-[\da-f]{16}$/);
  });

  test("is named by what goes into the image, and not by the app's code or place", async () => {
    const plain = await recipe(rApp());
    const edited = await recipe(rApp({ ui: 'h1("New")' }), { container: { env: { A: '1' } } });
    expect(edited.name).toBe(plain.name);
    const others = await Promise.all([
      recipe(rApp({ setup: 'library(sf)' })),
      recipe(rApp(), { dependencies: { system_packages: ['libgdal-dev'] } }),
      recipe(rApp(), { dependencies: { pandoc: true } }),
      recipe(rApp(), { dependencies: { r: { repos: ['https://cran.example.org'] } } }),
      recipe(rApp(), {}, 'linux/arm64'),
    ]);
    expect(new Set([plain, ...others].map(({ name }) => name)).size).toBe(6);
    expect(new Set([plain, ...others].map(({ files }) => files.Dockerfile)).size).toBe(1);
  });

  test("passes on indexes, and takes an author's own wheel along", async () => {
    const wheel = 'mine-1.0-py3-none-any.whl';
    const { files, locals } = await recipe(
      {
        ...pyApp(),
        [wheel]: '',
        'requirements.txt': `./${wheel}\nlib @ git+https://example.org/lib`,
      },
      {
        dependencies: {
          python: { index_urls: ['https://a.example.org/s', 'http://b.example.org/s'] },
        },
      },
    );
    expect(files['requirements.txt'].split('\n')).toEqual(
      expect.arrayContaining([
        '--index-url https://a.example.org/s',
        '--extra-index-url http://b.example.org/s',
        '--trusted-host b.example.org',
        `mine @ file:///opt/shinydesk/build/local/0/${wheel}`,
      ]),
    );
    expect(locals.map((input) => path.basename(input.path))).toEqual([wheel]);
    expect(files['system-packages.txt']).toBe('git\n');
  });
});

describe('a login', () => {
  const auth = (user: string) => ({ auth: btoa(`${user}:secret`) });
  function finder(files: Files) {
    const home = tempFolder(files);
    const { context } = testContext({ env: { HOME: home, USERPROFILE: home, PATH: home } });
    return {
      home,
      find: (image: string) => findCredentials(parseReference(image), 'docker', context),
    };
  }

  test('goes to its own registry alone', async () => {
    const { find } = finder({
      '.docker/config.json': JSON.stringify({
        auths: { 'https://index.docker.io/v1/': auth('hub'), 'a.org': auth('a') },
      }),
      '.config/containers/auth.json': JSON.stringify({
        auths: { 'b.org': auth('b'), 'b.org/team': auth('team') },
      }),
    });
    const images = [
      'app',
      'a.org/x',
      'b.org/team/x',
      'b.org/teams/x',
      'a.org.example/x',
      'a.org:81/x',
    ];
    const found = await Promise.all(images.map(find));
    expect(found.map((each: any) => each?.username)).toEqual([
      'hub',
      'a',
      'team',
      'b',
      undefined,
      undefined,
    ]);
  });

  test.skipIf(process.platform === 'win32')('may come from a credential helper', async () => {
    const { home, find } = finder({
      '.docker/config.json': '{"credsStore": "mine", "credHelpers": {"c.org": "absent"}}',
      'docker-credential-mine': `#!/bin/sh\nread -r server\n[ "$1 $server" = "get a.org" ] && echo '{"Username": "<token>", "Secret": "t"}'`,
    });
    fs.chmodSync(path.join(home, 'docker-credential-mine'), 0o755);
    expect(await find('a.org/x')).toEqual({ identitytoken: 't', serveraddress: 'a.org' });
    expect(await find('b.org/x')).toBeUndefined();
    expect(await find('c.org/x')).toBeUndefined();
  });
});

test("the engine's events are read wherever the chunks end", async () => {
  const bytes = Buffer.from('{"stream":"é"}\r\n\n{"status":"b"}\n{"error":"no"}');
  await fc.assert(
    fc.asyncProperty(fc.nat(bytes.length), async (cut) => {
      const seen: unknown[] = [];
      const stream = Readable.from([bytes.subarray(0, cut), bytes.subarray(cut)], {
        objectMode: false,
      });
      await expect(async () => {
        for await (const event of readEvents(stream)) seen.push(event);
      }).rejects.toThrow('no');
      expect(seen).toEqual([{ stream: 'é' }, { status: 'b' }]);
    }),
  );
});

test('an error is noticed as current Docker reports it', async () => {
  const stream = Readable.from(['{"errorDetail":{"message":"no space left"}}\n']);
  await expect(readEvents(stream).next()).rejects.toThrow('no space left');
});

test('layer events add up to one figure', () => {
  const percents = [
    { id: 'v1', status: 'Pulling from team/app' },
    { id: 'a', status: 'Pulling fs layer' },
    { id: 'b', status: 'Already exists' },
    { id: 'a', status: 'Downloading', progressDetail: { current: 5, total: 10 } },
    { id: 'a', status: 'Download complete' },
    { id: 'a', status: 'Extracting', progressDetail: { current: 1, total: 10 } },
  ].map(layerProgress());
  expect(percents.map((each) => each?.percent)).toEqual([undefined, 0, 50, 75, 100, undefined]);
});
