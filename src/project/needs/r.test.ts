import fs from 'node:fs';
import path from 'node:path';
import { create } from 'tar';
import { expect, test } from 'vitest';
import type { Files } from '../../../e2e/support/files.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import type { RDependencies } from '../../config/dependencies.js';
import { loadProject } from '../load-project.js';

async function detect(files: Files, prepare: (dir: string) => void = () => {}) {
  const dir = tempFolder({ 'app.R': '', ...files });
  prepare(dir);
  const { apps, manifest, problems } = await loadProject(dir, { purpose: 'run' });
  const found = (manifest ?? { apps }).apps[0]?.dependencies as RDependencies;
  return { ...found, dir, problems, names: found.packages.map(({ name }) => name) };
}

const lock = (Packages: object) =>
  JSON.stringify(
    {
      R: { Version: '4.4.1', Repositories: [{ Name: 'CRAN', URL: 'https://example.org/cran' }] },
      Bioconductor: { Version: '3.19' },
      Packages,
    },
    null,
    2,
  );

test("the app's own code counts, and nothing else in its folder", async () => {
  const elsewhere = [
    'renv/library/a.R',
    '.venv/a.R',
    'www/node_modules/a.R',
    'tests/a.R',
    'README.Rmd',
    'drafts/a.R',
    'out/a.R',
    'lib/pkg/a.R',
  ];
  const { names, problems, pandoc } = await detect(
    {
      'app.R': 'library(stats); MASS::ginv(x); library(dplyr); render("report.qmd"); source(any)',
      'R/deep/plot.r': Buffer.from('\uFEFFggplot2::ggplot()', 'utf16le'),
      'report.qmd': '```{r}\r\nlibrary(gt)\r\n```\r\n',
      ...Object.fromEntries(elsewhere.map((name) => [name, '`r unwanted::f()` unwanted::f()'])),
      'out/.shinydesk-export.json': '',
      'lib/pkg/NAMESPACE': '',
      'shinydesk.yml': 'app: {exclude: drafts}',
    },
    (dir) => fs.symlinkSync(dir, path.join(dir, 'R', 'loop'), 'junction'),
  );
  expect({ names, problems, pandoc }).toEqual({
    names: ['dplyr', 'ggplot2', 'gt', 'MASS', 'shiny'],
    problems: [],
    pandoc: false,
  });
});

test('the config adds to the scan, or replaces it', async () => {
  const config = (more: string) => ({
    'app.R': 'library(aa); requireNamespace("bb"); requireNamespace("cc")',
    'shinydesk.yml': `dependencies: {${more} extra_packages: bb, r: {packages: [user/aa@v1]}}`,
  });
  expect((await detect(config(''))).packages).toEqual([
    { name: 'aa', source: { kind: 'github', repo: 'user/aa', ref: 'v1' } },
    { name: 'bb' },
    { name: 'cc', optional: true },
    { name: 'shiny' },
  ]);
  expect((await detect(config('auto_detect: no,'))).names).toEqual(['aa', 'bb', 'shiny']);
});

test('an app that is a package needs its imports and itself', async () => {
  const found = await detect({
    DESCRIPTION: `Package: myapp\nDepends: R (>= 4.1), utils\nImports:\n    golem (>=\n    0.4),\n    R6, thing,\nSuggests: testthat\nRemotes: user/thing@main, r-lib/testthat\nAdditional_repositories: https://example.org/more\n`,
    NAMESPACE: '',
    'dev/setup.R': 'usethis::use_git()',
    'R/run.R': 'myapp::helper()',
    'shinydesk.yml': 'app: {entry: "myapp::run_app"}',
  });
  expect(found.packages).toEqual([
    { name: 'golem', minimumVersion: '0.4' },
    { name: 'myapp', source: { kind: 'local', path: found.dir } },
    { name: 'R6' },
    { name: 'shiny' },
    { name: 'thing', source: { kind: 'github', repo: 'user/thing', ref: 'main' } },
  ]);
  expect(found).toMatchObject({
    problems: [],
    runtimeConstraint: '>=4.1',
    repositories: ['https://cloud.r-project.org', 'https://example.org/more'],
  });
});

test('it needs itself even when nothing is detected', async () => {
  const config = 'app: {entry: "myapp::run"}\ndependencies: {auto_detect: false}';
  const { packages, dir } = await detect({
    DESCRIPTION: 'Package: myapp\nImports: golem',
    'shinydesk.yml': config,
  });
  expect(packages).toEqual([
    { name: 'myapp', source: { kind: 'local', path: dir } },
    { name: 'shiny' },
  ]);
});

test('renv.lock gives versions and sources, unless the config asks for more', async () => {
  const found = await detect({
    'shinydesk.yml': 'dependencies: {r: {packages: [old (>= 2), rmarkdown]}, pandoc: no}',
    'renv.lock': lock({
      limma: { Version: '3.60.0', Source: 'Bioconductor' },
      Matrix: { Version: '1.7-0', Source: 'Repository' },
      old: { Version: '1.0', Source: 'Repository' },
      rmarkdown: { Version: '2.27', Source: 'Repository' },
      thing: {
        Version: '0.1',
        Source: 'GitHub',
        RemoteUsername: 'user',
        RemoteRepo: 'thing',
        RemoteRef: 'main',
        RemoteSha: 'abc123',
      },
      unknown: { Version: '1.0', Source: 'unknown' },
    }),
  });
  expect(found.packages).toEqual([
    { name: 'limma', exactVersion: '3.60.0', source: { kind: 'bioconductor', release: '3.19' } },
    { name: 'Matrix', preferredVersion: '1.7-0' },
    { name: 'old', minimumVersion: '2' },
    { name: 'rmarkdown', exactVersion: '2.27' },
    { name: 'shiny' },
    {
      name: 'thing',
      exactVersion: '0.1',
      source: { kind: 'github', repo: 'user/thing', ref: 'abc123' },
    },
    { name: 'unknown', exactVersion: '1.0' },
  ]);
  expect(found).toMatchObject({
    runtimeConstraint: '4.4.1',
    repositories: ['https://example.org/cran'],
    pandoc: false,
    problems: [
      {
        severity: 'warning',
        line: expect.any(Number),
        message: expect.stringMatching(/"unknown"/),
      },
    ],
  });
});

test("of a lock file, what only the author's tools and scripts need is dropped", async () => {
  const record = (...Requirements: string[]) => ({ Version: '1.0', Requirements });
  const { names } = await detect({
    'app.R': 'library(used)',
    'scripts/fit.R': 'library(model); library(used)',
    'renv.lock': lock({
      used: record('shared'),
      shared: record(),
      model: { Version: '1.0', Imports: ['shared (>= 1.0)', 'solver'] },
      solver: record(),
      rsconnect: record('packrat', 'driver'),
      packrat: record(),
      unexplained: record('driver'),
      driver: record(),
    }),
  });
  expect(names).toEqual(['driver', 'shared', 'shiny', 'unexplained', 'used']);
});

test("Posit Connect's manifest gives sources, and versions to prefer", async () => {
  const fromGitHub = { Version: '0.1', RemoteUsername: 'team', RemoteRepo: 'below' };
  const packages = {
    used: { Source: 'CRAN', description: { Version: '1.2', Imports: 'below (>= 0.1),\nplain' } },
    below: { Source: 'github', description: fromGitHub },
    plain: { Source: 'CRAN', description: { Version: '1.0' } },
    stale: { Source: 'github', description: fromGitHub },
  };
  const manifest = JSON.stringify({ metadata: { appmode: 'shiny' }, packages }, null, 2);
  const typed = `\uFEFF${manifest.replaceAll('\n', '\r\n')}`;
  for (const text of [manifest, typed, Buffer.from(typed, 'utf16le')]) {
    expect((await detect({ 'app.R': 'library(used)', 'manifest.json': text })).packages).toEqual([
      { name: 'below', source: { kind: 'github', repo: 'team/below' } },
      { name: 'shiny' },
      { name: 'used', preferredVersion: '1.2' },
    ]);
  }
  expect((await detect({ 'manifest.json': manifest.slice(0, -9) })).problems).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('writeManifest') },
  ]);
});

test('pandoc is needed when the app renders, not when a lock file merely has rmarkdown', async () => {
  expect((await detect({ 'app.R': 'rmarkdown::render("a.Rmd")' })).pandoc).toBe(true);
  expect((await detect({ 'renv.lock': lock({ rmarkdown: { Version: '2.27' } }) })).pandoc).toBe(
    false,
  );
});

test('local packages are named by their DESCRIPTION', async () => {
  const { packages, dir } = await detect(
    {
      'one/DESCRIPTION': 'Package: first',
      'two/DESCRIPTION': 'Package: second',
      'shinydesk.yml': 'dependencies: {r: {local_packages: [one, built.tar.gz]}}',
    },
    (cwd) => create({ cwd, file: path.join(cwd, 'built.tar.gz'), gzip: true, sync: true }, ['two']),
  );
  expect(packages.slice(0, 2)).toEqual([
    { name: 'first', source: { kind: 'local', path: path.join(dir, 'one') } },
    { name: 'second', source: { kind: 'local', path: path.join(dir, 'built.tar.gz') } },
  ]);
});

test.each<[string, string, RegExp]>([
  ['shinydesk.yml', 'dependencies:\n  r: {packages: --no-lock}', /not an R package/],
  ['shinydesk.yml', 'dependencies:\n  r: {local_packages: app.R}', /not an R package/],
  ['shinydesk.yml', 'dependencies:\n  r: {local_packages: gone}', /not found/],
  ['DESCRIPTION', 'Imports:\n  dplyr ggplot2', /commas/],
  ['renv.lock', '{\n<<<<<<< HEAD\n}', /merge conflict/],
  ['renv.lock', '{"Packages":\n{"--library=x": {}}}', /no R package can have/],
])('a fault in %s names the file, line and cause (%#)', async (name, text, message) => {
  const { problems, dir, names } = await detect({ [name]: text });
  expect(problems).toEqual([
    {
      severity: 'error',
      file: path.join(dir, name),
      line: 2,
      message: expect.stringMatching(message),
    },
  ]);
  expect(names).toEqual(['shiny']);
});

test('a needed package that only code installs from GitHub is pointed out', async () => {
  const { problems, names } = await detect({
    'app.R':
      'library(tides); library(moon); library(sun)\nif (!require(waves)) remotes::install_github("sea/waves@v2")',
    'setup.R': '\n\ndevtools::install_github(c("sea/tides", "sea/unused", "sky/moon", "sky/sun"))',
    'shinydesk.yml': 'dependencies: {r: {packages: [sky/moon, sun]}}',
  });
  expect(names).toEqual(['moon', 'shiny', 'sun', 'tides', 'waves']);
  expect(
    problems.map(({ file, line, message }) => `${path.basename(file)}:${line} ${message}`),
  ).toEqual([
    expect.stringMatching(/^app\.R:2 .* add "sea\/waves@v2" to dependencies\.r\.packages/),
    expect.stringMatching(/^setup\.R:3 This installs tides from GitHub/),
  ]);
});
