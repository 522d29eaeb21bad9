import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { root } from '../support/paths.js';
import { shinyPython } from '../support/python.js';

test('check prints only JSON, and exits 1 on an error and 2 on wrong usage', async ({ desk }) => {
  const dir = desk.writeApp({
    'app.R': 'library(shiny)\ndplyr::filter(x)\nSys.getenv("TOKEN")',
    DESCRIPTION: 'Imports: dplyr (>= 1.1)',
    '.Renviron': 'TOKEN=x',
    '_shinyelectron.yml':
      'app:\n  version: 1.10\nwindw: {}\nbuild:\n  runtime_strategy: bundled\n  platforms: [win, linux]\ndependencies:\n  r:\n    download: {url: r.zip, sha256: ' +
      'a'.repeat(64) +
      '}',
  });
  const file = path.join(dir, '_shinyelectron.yml');
  const good = await desk.cli(['check', dir, '--json']);
  const result = JSON.parse(good.stdout);
  expect(good.code).toBe(0);
  expect(Object.keys(result)).toEqual(['ok', 'problems', 'config', 'apps']);
  expect(result).toMatchObject({
    ok: true,
    config: { app: { version: '1.10' }, window: { width: 1200 } },
  });
  expect(result.apps).toEqual([
    {
      id: 'my-app',
      type: 'r-shiny',
      strategy: 'bundled',
      packages: ['dplyr', 'shiny'],
      packageDetails: [
        {
          name: 'dplyr',
          version: '>=1.1',
          foundIn: { file: path.join(dir, 'DESCRIPTION'), line: 1 },
          optional: false,
        },
        {
          name: 'shiny',
          version: null,
          foundIn: { file: path.join(dir, 'app.R'), line: 1 },
          optional: false,
        },
      ],
    },
  ]);
  for (const expected of [
    { file, line: 3, message: expect.stringContaining('Did you mean window?') },
    { file: path.join(dir, 'app.R'), line: 3, message: expect.stringContaining('TOKEN is set in') },
    { file, message: expect.stringContaining('is one archive') },
    { file: path.join(dir, '.Renviron'), message: expect.stringContaining('secrets') },
  ]) {
    expect(result.problems).toContainEqual({ severity: 'warning', ...expected });
  }

  expect((await desk.cli(['check', dir])).stdout).toMatch(/will be allowed:\n {2}Files: all of/);

  fs.writeFileSync(file, 'server:\n  port: http');
  const [asJson, asText, misused] = await Promise.all([
    desk.cli(['check', dir, '--json']),
    desk.cli(['check', dir]),
    desk.cli(['check']),
  ]);
  expect([asJson.code, asText.code, misused.code]).toEqual([1, 1, 2]);
  expect(JSON.parse(asJson.stdout)).toMatchObject({
    ok: false,
    problems: [{ severity: 'error', file, line: 2 }],
  });
  expect(asText.stdout).toContain(`${file}:2: error: server.port must be`);
});

test('init writes a config that checks clean, then a workflow, and overwrites neither', async ({
  desk,
}) => {
  const name = "Zoë's #1 $(app) [数据]";
  const repository = desk.writeApp({
    '.git/HEAD': '',
    [`${name}/apps/one/app.R`]: '',
    [`${name}/apps/two/app.py`]: '',
  });
  const dir = path.join(repository, name);
  const file = path.join(dir, '_shinyelectron.yml');
  expect((await desk.cli(['init', dir])).code).toBe(0);
  const checked = JSON.parse((await desk.cli(['check', dir, '--json'])).stdout);
  expect(checked).toMatchObject({
    problems: [],
    config: { app: { name } },
    apps: [{ id: 'one' }, { id: 'two' }],
  });
  const schema = /\$schema=(\S+)/.exec(fs.readFileSync(file, 'utf8'))?.[1] ?? '';
  expect(fs.existsSync(new URL(schema))).toBe(true);

  fs.appendFileSync(file, '# mine\n');
  const again = await desk.cli(['init', dir]);
  expect(again).toMatchObject({ code: 1, stderr: expect.stringContaining('already exists') });
  const source = 'git+https://example.org/shinydesk.git#v1';
  const withWorkflow = await desk.cli(['init', dir, '--workflow'], { SHINYDESK_SOURCE: source });
  expect(withWorkflow).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(source),
  });
  expect(fs.readFileSync(file, 'utf8')).toMatch(/# mine\n$/);

  const workflowFile = path.join(
    repository,
    '.github',
    'workflows',
    `desktop-${checked.config.app.slug}.yml`,
  );
  const { env, jobs } = parse(fs.readFileSync(workflowFile, 'utf8'));
  expect(env).toMatchObject({ APP_DIR: `./${name}`, DEFAULT_SOURCE: source });
  for (const { run } of [...jobs.build.steps, ...jobs.release.steps]) {
    expect(spawnSync('bash', ['-n'], { input: run ?? '' }).status, run).toBe(0);
  }
  expect(JSON.stringify(jobs)).not.toContain('$(app)');
  expect(jobs.build.steps.find((step: any) => step.name === 'Export').env).toEqual({
    SHINYDESK_UPDATE_KEY: '${{ secrets.SHINYDESK_UPDATE_KEY }}',
  });
  expect(jobs.build.strategy.matrix.include.map((one: any) => one.platform)).toEqual([
    'linux',
    'win',
    'mac',
  ]);
  fs.writeFileSync(workflowFile, 'mine');
  expect((await desk.cli(['init', dir, '--workflow'])).code).toBe(1);
  expect(fs.readFileSync(workflowFile, 'utf8')).toBe('mine');
});

test('doctor reports what is there, and a remedy for each lack', async ({ desk }) => {
  linuxOnly();
  const absent = path.join(desk.folder, 'absent');
  const examine = async (env: NodeJS.ProcessEnv) => {
    const { code, stdout } = await desk.cli(['doctor', '--json'], {
      SHINYDESK_ENGINE_HOSTS: `unix://${absent}.sock`,
      ...env,
    });
    expect(code).toBe(0);
    return Object.fromEntries(JSON.parse(stdout).checks.map((one: any) => [one.name, one]));
  };
  const equipped = await examine({ SHINYDESK_PYTHON: await shinyPython() });
  for (const name of ['Node', 'Electron', 'R', 'Python'])
    expect(equipped[name]).toMatchObject({ ok: true });
  for (const name of ['R', 'Python'])
    expect(equipped[name].detail).toMatch(/^\d+\.\d+.* with Shiny/);

  const bare = await examine({
    PATH: absent,
    SHELL: '/bin/false',
    SHINYDESK_R: absent,
    SHINYDESK_PYTHON: '/bin/false',
    SHINYDESK_ELECTRON_DIST: absent,
  });
  for (const name of ['Electron', 'R', 'Shinylive for R', 'Python', 'mksquashfs']) {
    expect(bare[name]).toMatchObject({ ok: false, remedy: expect.stringMatching(/\w/) });
  }
  expect(bare.Python.detail).toContain('does not start');
  expect(bare['Container engine']).toHaveProperty('detail');
  expect(fs.existsSync(desk.cache) ? fs.readdirSync(desk.cache) : []).not.toContain('electron');
});

test('the package exports readConfig, check and exportApp', async ({ desk }) => {
  const dir = desk.writeApp({ 'app.py': '', 'shinydesk.yml': 'window: {width: 900}' });
  const project = desk.writeApp(
    {
      'use.mjs': `import * as api from 'shinydesk';
const [dir, out] = process.argv.slice(2);
const options = { strategy: 'system', targets: ['dir'], onProgress() {} };
console.log(JSON.stringify({
  names: Object.keys(api),
  width: api.readConfig(dir).config.window.width,
  apps: (await api.check(dir)).apps,
  refusal: await api.exportApp(dir, out, options).catch((error) => error.message),
}));`,
      'out/notes.txt': 'mine',
    },
    'project',
  );
  fs.mkdirSync(path.join(project, 'node_modules'));
  fs.symlinkSync(root, path.join(project, 'node_modules', 'shinydesk'), 'junction');
  const { stdout, stderr } = await desk.start(process.execPath, [
    path.join(project, 'use.mjs'),
    dir,
    path.join(project, 'out'),
  ]).finished;
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toMatchObject({
    names: ['check', 'exportApp', 'readConfig'],
    width: 900,
    apps: [{ id: 'my-app', type: 'py-shiny', strategy: 'shinylive', packages: ['shiny'] }],
    refusal: expect.stringContaining('files that no export made'),
  });
});
