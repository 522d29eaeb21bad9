import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { servePythonIndex } from '../../../e2e/packages/python-index.js';
import { serveRRepository } from '../../../e2e/runtimes/r-repository.js';
import { pythonToolIn } from '../../../e2e/shinylive/python-tool.js';
import { startServer } from '../../../e2e/support/apps.js';
import { writeFiles } from '../../../e2e/support/files.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { loadProject } from '../../project/load-project.js';
import { adviceOf, titleOf } from '../../shared/failure.js';
import { toFailure } from '../../system/failure.js';
import { MAX_APP_MB } from './convert/app-files.js';
import { openSite, visibleFiles } from './site.js';
import { stageShinyliveApps } from './stage.js';

const PYTHON_APP = 'from shiny import App\n';
const suiteOf = (...ids: string[]) =>
  `apps:\n${ids.map((id) => `  - {id: ${id}, name: ${id}, path: ${id}}\n`).join('')}`;

function author() {
  const { context, progress, logged } = testContext({ env: { ...process.env } });
  async function stage(dir: string) {
    const { manifest, problems } = await loadProject(dir, { purpose: 'export' });
    expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
    const out = tempFolder();
    const { apps } = await stageShinyliveApps(manifest!, out, context);
    const filesOf = ({ dir: site, entry }: (typeof apps)[0]): Record<string, string> => {
      const file = path.join(site, (entry.kind === 'site' && entry.page) || '', 'app.json');
      const listed: { name: string; content: string }[] = JSON.parse(fs.readFileSync(file, 'utf8'));
      return Object.fromEntries(listed.map(({ name, content }) => [name, content]));
    };
    return { out, apps, files: apps.map(filesOf) };
  }
  const failureOf = (dir: string) =>
    stage(dir)
      .then(() => expect.unreachable(), toFailure)
      .then((failed) => ({ ...failed, title: titleOf(failed), advice: adviceOf(failed) }));
  const conversions = () => progress.filter(({ detail }) => detail.startsWith('Converting')).length;
  return { context, logged, stage, failureOf, conversions };
}

async function usePythonIndex(env: NodeJS.ProcessEnv) {
  const index = await servePythonIndex([
    {
      name: 'cowsay',
      version: '6.1',
      requires: ['moo', 'numpy<2', 'only-windows; os_name == "nt"'],
    },
    { name: 'moo' },
    { name: 'compiled', platform: 'manylinux_2_17_x86_64' },
  ]);
  onTestFinished(() => index.close());
  env.PIP_INDEX_URL = index.url;
  return index;
}

// Elsewhere the tool keeps its assets in a folder that no variable moves.
describe.skipIf(process.platform === 'win32')("with Posit's Python command", () => {
  test('a suite is converted without its secrets, once, and shares its assets', async () => {
    const { context, logged, stage, conversions } = author();
    Object.assign(context.env, await pythonToolIn(context.folders.cache, tempFolder()));
    await usePythonIndex(context.env);
    const dir = tempFolder({
      'shinydesk.yml': `app: {exclude: ['*.log']}\n${suiteOf('app_one', 'shinylive')}`,
      'app_one/app.py': PYTHON_APP,
      'app_one/data/année 1.csv': 'é',
      'app_one/credentials.json': 'PRIVATE',
      'app_one/.env': 'PRIVATE',
      'app_one/notes.log': 'PRIVATE',
      'shinylive/app.py': PYTHON_APP,
      'shinylive/requirements.txt': '\uFEFFshiny\r\nnumpy==1.26.0\r\ncowsay>=6\r\n',
    });
    const { out, apps, files } = await stage(dir);
    expect(files[0]).toEqual({
      'app.py': PYTHON_APP,
      'data/année 1.csv': 'é',
      'requirements.txt': '',
    });
    expect(files[1]['requirements.txt']).toBe('numpy\ncowsay\nmoo\n');
    expect(logged.join('\n')).toMatch(/numpy 2\.0\.2.*1\.26\.0/);
    expect(visibleFiles(out).filter((name) => /\.(wasm|whl)$/.test(name))).toEqual([
      'assets-1/pyodide/cowsay-6.1-py3-none-any.whl',
      'assets-1/pyodide/moo-1.0-py3-none-any.whl',
      'assets-1/pyodide/numpy.whl',
      'assets-1/pyodide/pyodide.asm.wasm',
    ]);
    const record = fs.readFileSync(path.join(apps[0].dir, 'shinydesk-site.json'), 'utf8');
    expect(record).not.toContain(context.folders.cache);

    const before = conversions();
    const copy = tempFolder();
    fs.cpSync(dir, copy, { recursive: true });
    writeFiles(copy, { 'app_one/.env': 'another secret' });
    const again = await stage(copy);
    expect(conversions()).toBe(before);
    expect(openSite(again.apps[0].dir).version).toBe(openSite(apps[0].dir).version);

    writeFiles(copy, { 'app_one/data/année 1.csv': 'è' });
    const edited = await stage(copy);
    expect(edited.files[0]['data/année 1.csv']).toBe('è');
    expect(openSite(edited.apps[0].dir).version).not.toBe(openSite(apps[0].dir).version);
  }, 600_000);

  test('a package that cannot run in a page is named, and one out of reach is left to the page', async () => {
    const { context, logged, stage, failureOf, conversions } = author();
    Object.assign(context.env, await pythonToolIn(context.folders.cache, tempFolder()));
    const index = await usePythonIndex(context.env);
    const needing = (name: string) =>
      tempFolder({ 'app.py': PYTHON_APP, 'requirements.txt': name });
    expect(await failureOf(needing('compiled'))).toMatchObject({
      title: expect.stringMatching(/not pure Python.*compiled/),
      advice: expect.stringContaining('--strategy bundled'),
    });

    await index.close();
    context.env.UV_HTTP_RETRIES = '0';
    const dir = needing('moo');
    expect((await stage(dir)).files[0]['requirements.txt']).toBe('moo\n');
    expect(logged.join('\n')).toContain('will download moo at each start');
    const before = conversions();
    await usePythonIndex(context.env);
    expect(visibleFiles((await stage(dir)).out).join()).toContain('moo-1.0');
    expect(conversions()).toBeGreaterThan(before);
  }, 600_000);

  test('web assets that cannot be downloaded give the cause and another strategy', async () => {
    const { context, failureOf } = author();
    const proxy = await startServer();
    onTestFinished(async () => {
      await proxy.close();
    });
    const env = await pythonToolIn(context.folders.cache, tempFolder(), { assets: false });
    // This server hangs up on whoever asks it for a tunnel.
    Object.assign(context.env, env, { https_proxy: proxy.origin, no_proxy: '', NO_PROXY: '' });
    expect(await failureOf(tempFolder({ 'app.py': PYTHON_APP }))).toMatchObject({
      kind: 'conversion-failed',
      title: expect.stringContaining('could not be downloaded'),
      advice: expect.stringMatching(/github\.com.*--strategy bundled/),
      log: expect.stringContaining('shinylive/releases/download'),
    });
    const left = fs.readdirSync(path.join(context.folders.cache, 'shinylive'));
    expect(left.filter((name) => !name.includes('.'))).toEqual([]);
  }, 600_000);
});

// Posit's R package cannot be had without CRAN. This one takes the same call.
const R_STAND_IN = `export <- function(appdir, destdir, ..., subdir = "") {
  if (file.exists(file.path(appdir, "native.txt"))) warning("Can't find tiny in Wasm binary repository")
  dir.create(file.path(destdir, subdir), recursive = TRUE)
  read <- function(name) paste(readLines(file.path(appdir, name)), collapse = ";")
  files <- lapply(dir(appdir), function(name) list(name = name, content = read(name)))
  jsonlite::write_json(files, file.path(destdir, subdir, "app.json"), auto_unbox = TRUE)
}`;

test('an R app gets the R package installed, and a package without WebAssembly fails', async () => {
  const { stage, failureOf } = author();
  const repository = await serveRRepository([
    { name: 'tiny' },
    { name: 'shinylive', code: R_STAND_IN },
  ]);
  onTestFinished(() => repository.close());
  const dir = writeFiles(path.join(tempFolder(), `it's "here"`.replaceAll('"', '`')), {
    'shinydesk.yml': `dependencies: {r: {repos: ['${repository.url}'], packages: [tiny]}}`,
    'App.r': 'source("helper.R"); includeText("shown.R")\n',
    'helper.R': '\n',
    'shown.R': '\n',
    'deploy.R': 'rsconnect::deployApp()\n',
    'tests/testthat.R': 'library(shinytest2)\n',
    '.Renviron': 'PRIVATE=1',
  });
  const [files] = (await stage(dir)).files;
  expect(Object.keys(files).sort()).toEqual([
    'app.R',
    'helper.R',
    'shinydesk-packages.R',
    'shown.R',
  ]);
  expect(files['shinydesk-packages.R']).toContain('library("tiny")');

  expect(await failureOf(writeFiles(dir, { 'native.txt': '\n' }))).toMatchObject({
    title: expect.stringContaining('no WebAssembly build'),
    advice: expect.stringContaining('--strategy bundled'),
    log: expect.stringContaining('tiny'),
  });
});

test('without R, the failure says so and names another strategy', async () => {
  const { context, failureOf } = author();
  context.env.SHINYDESK_R = path.join(tempFolder(), 'absent');
  expect(await failureOf(tempFolder({ 'app.R': 'library(shiny)' }))).toMatchObject({
    title: expect.stringContaining('needs R'),
    advice: expect.stringMatching(/Install R.*--strategy bundled/),
  });
});

test('an app past the size limit is refused before any tool runs', async () => {
  const { failureOf, conversions } = author();
  const dir = tempFolder({ 'app.py': PYTHON_APP, 'big.parquet': '' });
  fs.truncateSync(path.join(dir, 'big.parquet'), (MAX_APP_MB + 1) * 2 ** 20);
  expect((await failureOf(dir)).title).toContain(`${MAX_APP_MB} MB`);
  expect(conversions()).toBe(0);
});

test('exported sites are taken as they are, and share the assets that agree', async () => {
  const { stage, conversions } = author();
  const site = (id: string, viewer: string) => ({
    [`${id}/index.html`]: id,
    [`${id}/app.json`]: '[]',
    [`${id}/.env`]: 'PRIVATE',
    [`${id}/shinylive-sw.js`]: '',
    [`${id}/shinylive/shinylive.js`]: viewer,
    [`${id}/shinylive/pyodide/${id}.whl`]: '',
  });
  const files = { ...site('a', 'old'), ...site('b', 'new'), ...site('c', 'old') };
  const { out, apps } = await stage(
    tempFolder({ ...files, 'shinydesk.yml': suiteOf('a', 'b', 'c') }),
  );
  expect(apps.map(({ dir }) => visibleFiles(openSite(dir).assets))).toEqual([
    ['pyodide/a.whl', 'pyodide/c.whl', 'shinylive.js'],
    ['pyodide/b.whl', 'shinylive.js'],
    ['pyodide/a.whl', 'pyodide/c.whl', 'shinylive.js'],
  ]);
  expect(fs.readdirSync(out)).toEqual(['assets-1', 'assets-2', 'site-1', 'site-2', 'site-3']);
  expect(fs.readdirSync(apps[0].dir)).not.toContain('.env');
  expect(conversions()).toBe(0);
});
