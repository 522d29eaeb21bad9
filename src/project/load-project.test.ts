import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Files } from '../../e2e/support/files.js';
import { tempFolder } from '../../e2e/support/unit.js';
import { loadProject, type LoadOptions } from './load-project.js';

const load = (files: Files, options: Partial<LoadOptions> = {}) =>
  loadProject(tempFolder(files), { purpose: 'run', ...options });

async function expectError(loading: ReturnType<typeof load>, message: RegExp, line?: number) {
  const { manifest, problems } = await loading;
  expect(manifest).toBeUndefined();
  expect(problems).toMatchObject([
    { severity: 'error', message: expect.stringMatching(message), ...(line && { line }) },
  ]);
}

const page = (engine: string) => `runExportedApp({ id: "root", appEngine: "${engine}" })`;
const SITE = { 'shinylive-sw.js': '', 'app.json': '[]', 'index.html': page('r') };

describe('a lone app', () => {
  test.each<[Files, string, object]>([
    [{ 'app.R': '' }, 'r', { kind: 'file', file: 'app.R' }],
    [{ 'UI.r': '', 'Server.R': '' }, 'r', { kind: 'ui-server', ui: 'UI.r', server: 'Server.R' }],
    [{ 'app.py': '' }, 'python', { kind: 'file', file: 'app.py' }],
    [
      { 'app.py': '', 'app.R': '', 'shinydesk.yml': 'build: {type: py-shiny}' },
      'python',
      { file: 'app.py' },
    ],
    [
      { 'src/main.py': '', 'shinydesk.yml': 'app: {entry: src\\main.py}' },
      'python',
      { file: 'src/main.py' },
    ],
    [
      { 'shinydesk.yml': 'app: {entry: "my.app::run_app()"}' },
      'r',
      { kind: 'package', package: 'my.app', function: 'run_app' },
    ],
    [SITE, 'r', { kind: 'site' }],
    [{ ...SITE, 'index.html': '', 'app.json': '[{"name": "app.py"}]' }, 'python', { kind: 'site' }],
    [
      { 'shinylive-sw.js': '', 'one/app.json': '', 'one/index.html': page('r') },
      'r',
      { kind: 'site', page: 'one' },
    ],
  ])('language and entry of %j', async (files, language, entry) => {
    const { manifest, problems } = await load(files);
    expect(problems).toEqual([]);
    expect(manifest).toMatchObject({
      isSuite: false,
      apps: [{ id: manifest?.slug, language, entry }],
    });
    expect(manifest?.config.build.type).toBe(language === 'r' ? 'r-shiny' : 'py-shiny');
  });

  test.each<[Files, RegExp]>([
    [{}, /No Shiny app/],
    [{ 'ui.R': '' }, /no server\.R/],
    [{ 'app.R': '', 'app.py': '' }, /build\.type is needed/],
    [{ 'app.R': '', 'shinydesk.yml': 'build: {type: py-shiny}' }, /holds an R app/],
    [{ 'shinydesk.yml': 'app: {entry: gone.R}' }, /app\.entry .* not found/],
    [{ ...SITE, 'shinydesk.yml': 'build: {runtime_strategy: system}' }, /exported Shinylive site/],
  ])('%j is refused', (files, message) => expectError(load(files), message));

  test('a folder that does not exist', () =>
    expectError(
      loadProject(path.join(tempFolder(), 'gone'), { purpose: 'run' }),
      /does not exist/,
    ));

  test('a flag beats the config, which beats the default of each purpose', async () => {
    const app = { 'app.R': '' };
    const stated = { ...app, 'shinydesk.yml': 'build: {runtime_strategy: bundled}' };
    const outcome = async (...args: Parameters<typeof load>) => {
      const { apps, notes } = await load(...args);
      return [apps[0]?.strategy, notes.length];
    };
    expect(await outcome(app)).toEqual(['system', 1]);
    expect(await outcome(app, { purpose: 'export' })).toEqual(['shinylive', 1]);
    expect(await outcome(SITE)).toEqual(['shinylive', 1]);
    expect(await outcome(stated)).toEqual(['bundled', 0]);
    expect(await outcome(stated, { strategy: 'container' })).toEqual(['container', 0]);
  });

  test('renaming it keeps its identity, and a missing image only warns', async () => {
    const config =
      'app: {name: New Name}\nicon: gone.png\nsplash: {image: img/logo.png, duration: 1500}';
    const root = path.join(
      tempFolder({
        'Old Name/app.R': '',
        'Old Name/img/logo.png': '',
        'Old Name/shinydesk.yml': config,
      }),
      'Old Name',
    );
    const { manifest, problems } = await loadProject(root, { purpose: 'run' });
    expect(problems).toMatchObject([{ severity: 'warning', line: 2 }]);
    expect(manifest).toMatchObject({
      name: 'New Name',
      slug: 'old-name',
      appId: 'com.shinyelectron.old-name',
      images: { icon: null, splash: path.join(root, 'img', 'logo.png') },
      stated: { splashDuration: true, splashTextColor: false },
    });
  });
});

describe('a suite', () => {
  const suite = (second: string, more: Files = {}) => ({
    'a/app.R': 'library(dplyr)',
    'b/app.py': '',
    'shinydesk.yml': `build: {runtime_strategy: system}\napps:\n  - {id: a, name: A, path: ./a}\n  - {name: B, ${second}}`,
    ...more,
  });

  test('each app has its own language, strategy and packages', async () => {
    const { manifest } = await load(
      suite('id: b, path: b, runtime_strategy: container', {
        'requirements.txt': 'numpy',
        'b/requirements.txt': 'pandas',
      }),
    );
    const named = (...names: string[]) => ({ packages: names.map((name) => ({ name })) });
    expect(manifest).toMatchObject({
      isSuite: true,
      apps: [
        { id: 'a', language: 'r', strategy: 'system', dependencies: named('dplyr', 'shiny') },
        {
          id: 'b',
          language: 'python',
          strategy: 'container',
          dependencies: named('shiny', 'numpy', 'pandas'),
        },
      ],
    });
  });

  test('a page of an exported site stays a site', async () => {
    const site = {
      'site/shinylive-sw.js': '',
      'site/b/app.json': '',
      'site/b/index.html': page('python'),
    };
    const { manifest } = await load(suite('id: b, path: site/b', site));
    expect(manifest?.apps[1]).toMatchObject({
      strategy: 'shinylive',
      dir: path.join(manifest!.root, 'site'),
      entry: { kind: 'site', page: 'b' },
    });
  });

  test.each([
    ['id: A, path: b', /apps\[1\]\.id is a duplicate/],
    ['id: ../b, path: b', /apps\[1\]\.id must be/],
    ['id: b, path: gone', /does not exist/],
    ['id: b, path: ..', /outside the suite/],
    ['id: b, path: .', /no Shiny app/],
    ['id: b, path: b, type: r-shiny', /holds a Python app/],
  ])('%s is refused', (second, message) => expectError(load(suite(second)), message, 4));

  test('a link that leads outside is refused', () => {
    const root = tempFolder(suite('id: b, path: link'));
    fs.symlinkSync(tempFolder({ 'app.R': '' }), path.join(root, 'link'), 'junction');
    return expectError(loadProject(root, { purpose: 'run' }), /link that leads outside/, 4);
  });

  test('of one app warns, and opens that app', async () => {
    const { manifest, problems } = await load({
      'a/app.R': '',
      'shinydesk.yml': 'apps: [{id: a, name: A, path: a}]',
    });
    expect(problems).toMatchObject([{ severity: 'warning' }]);
    expect(manifest).toMatchObject({ isSuite: false, apps: [{ id: 'a' }] });
  });
});
