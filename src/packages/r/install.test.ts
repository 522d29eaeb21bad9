import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test as anywhere } from 'vitest';
import {
  configFile,
  evaluate,
  failureOf,
  project,
  served,
} from '../../../e2e/packages/preparing.js';
import {
  rPackageFiles,
  rRepositoryFiles,
  serveFiles,
  serveRRepository,
  tarball,
} from '../../../e2e/runtimes/r-repository.js';
import { writeFiles, type Files } from '../../../e2e/support/files.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import { titleOf } from '../../shared/failure.js';
import type { TaskContext } from '../../system/task-context.js';

// The rig needs a POSIX shell and a home folder in HOME.
const test = anywhere.skipIf(process.platform === 'win32');

const rConfig = (r: object, more = {}) => configFile({ dependencies: { r }, ...more });
const under = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
const hello = (...names: string[]) =>
  `cat(${names.map((name) => `${name}::hello()`).join()}, sep = ", ")`;

test('installs what is missing with what it needs, privately, and notices a changed list', async () => {
  const repository = await served(
    serveRRepository([
      { name: 'tinyA', fields: { Imports: 'tinyB (>= 2.0), shiny' } },
      { name: 'tinyB', version: '2.1', files: { 'src/b.c': 'int b(void) { return 1; }\n' } },
      { name: 'tinyC' },
    ]),
  );
  const app = project({
    'app.R': 'library(tinyA)\nif (requireNamespace("nowhere")) 1\n',
    ...rConfig({ repos: [repository.url] }),
  });
  const usersOwn = path.join(app.home, 'library');
  fs.mkdirSync(usersOwn);
  writeFiles(app.home, {
    '.Rprofile': '.libPaths(c("~/library", .libPaths())); cat("Welcome\\n")\n',
  });

  const runtime = await app.prepare();
  expect(app.questions).toMatchObject([
    { view: 'confirm-packages', packages: [{ name: 'tinyA' }] },
  ]);
  expect(evaluate(runtime, hello('tinyA', 'tinyB'))).toContain('tinyA 1.0, tinyB 2.1');
  expect(app.progress).toContainEqual({ detail: 'Installing tinyA (2 of 2)', percent: 50 });
  expect(app.logged.join()).toMatch(/nowhere could not be installed.*may do without/);
  expect(fs.readdirSync(usersOwn)).toEqual([]);
  runtime.markWorking();

  const requests = repository.requests.length;
  expect(await app.checksOfNextLaunch()).toEqual([]);
  expect(repository.requests).toHaveLength(requests);

  app.write({ 'app.R': 'library(tinyA); tinyC::hello()' });
  expect(evaluate(await app.prepare(), hello('tinyC'))).toContain('tinyC 1.0');
  expect(app.questions[1]).toMatchObject({ packages: [{ name: 'tinyC' }] });
});

test('honours a lock file: an archived version, GitHub with its remotes, and Bioconductor', async () => {
  const sha = 'a'.repeat(40);
  const hub = rPackageFiles({
    name: 'hub',
    fields: { Imports: 'spoke', Remotes: 'team/spoke@v1' },
  });
  const server = await served(
    serveFiles({
      ...under(
        'cran',
        rRepositoryFiles([
          { name: 'old', version: '2.0' },
          { name: 'old', archived: true },
        ]),
      ),
      ...under('bioc/packages/3.16/bioc', rRepositoryFiles([{ name: 'genes' }])),
      [`api/repos/team/hub/tarball/${sha}`]: tarball('team-hub-aaaaaaa', under('pkg', hub)),
      'api/repos/team/spoke/tarball/v1': tarball('team-spoke-1', rPackageFiles({ name: 'spoke' })),
    }),
  );
  const lock = {
    R: { Version: '4.2.2', Repositories: [{ Name: 'CRAN', URL: `${server.url}/cran` }] },
    Bioconductor: { Version: '3.16' },
    Packages: {
      old: { Package: 'old', Version: '1.0', Source: 'Repository', Repository: 'CRAN' },
      genes: { Package: 'genes', Version: '1.0', Source: 'Bioconductor' },
      hub: {
        Package: 'hub',
        Version: '1.0',
        Source: 'GitHub',
        RemoteType: 'github',
        RemoteUsername: 'team',
        RemoteRepo: 'hub',
        RemoteSubdir: 'pkg',
        RemoteSha: sha,
      },
    },
  };
  const app = project(
    { 'app.R': 'library(old); library(genes); library(hub)', 'renv.lock': JSON.stringify(lock) },
    { GITHUB_API_URL: `${server.url}/api`, GITHUB_PAT: 'made-up' },
  );
  writeFiles(app.home, { '.Rprofile': `options(BioC_mirror = "${server.url}/bioc")\n` });
  const signedIn: string[] = [];
  const runtime = await app.prepare({
    fetch(url, init) {
      if (new Headers(init?.headers).has('authorization')) signedIn.push(url);
      return fetch(url, init);
    },
  });
  expect(evaluate(runtime, hello('old', 'genes', 'hub', 'spoke'))).toBe(
    'old 1.0, genes 1.0, hub 1.0, spoke 1.0',
  );
  expect(signedIn.map((url) => url.includes('/api/'))).toEqual([true, true]);

  await server.close();
  await app.prepare();
  expect(app.questions).toHaveLength(1);
});

test('a failure names the package and the cause, and a new attempt gets on', async () => {
  const repository = await served(
    serveRRepository([
      { name: 'maps2', files: { 'src/a.c': '#include <no_such_gdal.h>\n' } },
      { name: 'fast', files: { 'src/a.c': 'int a(void) { return 1; }\n' } },
      { name: 'future2', fields: { Depends: 'R (>= 99.0)' } },
    ]),
  );
  const app = project(rConfig({ repos: [repository.url] }));
  const needing = (name: string, overrides?: Partial<TaskContext>) => {
    app.write({ 'app.R': `library(${name})` });
    return failureOf(app.prepare(overrides));
  };
  expect(await needing('fast', { ask: () => Promise.resolve(false as never) })).toMatchObject({
    kind: 'install-declined',
  });
  expect(repository.requests).toEqual([]);
  expect(titleOf(await needing('maps2'))).toMatch(/maps2.*system library.*no_such_gdal\.h/);
  expect(titleOf(await needing('absent'))).toMatch(/absent.*does not have it/);
  expect(titleOf(await needing('future2'))).toMatch(/future2.*another version of R/);
  const makevars = path.join(tempFolder({ Makevars: 'CC = /nowhere/gcc\n' }), 'Makevars');
  const withoutCompiler = { env: { ...app.context.env, R_MAKEVARS_USER: makevars } };
  expect(titleOf(await needing('fast', withoutCompiler))).toMatch(/fast.*no compiler/);
  await repository.close();
  expect(titleOf(await needing('fast'))).toMatch(/fast.*could not be reached/);
  await repository.reopen();
  expect(evaluate(await app.prepare(), hello('fast'))).toBe('fast 1.0');
});

test('a cancelled install leaves whole packages only, and is taken up again', async () => {
  const flag = path.join(tempFolder(), 'go');
  const configure = `#!/bin/sh\necho waiting here\nwhile [ ! -e "${flag}" ]; do sleep 0.1; done\n`;
  const repository = await served(
    serveRRepository([
      { name: 'first' },
      { name: 'slow', fields: { Imports: 'first' }, files: { configure } },
    ]),
  );
  const app = project({
    'app.R': 'library(slow)',
    ...rConfig({ repos: [repository.url], lib_path: '~/in house' }),
  });
  const library = path.join(app.home, 'in house');
  const attempt = app.prepare();
  await expect.poll(() => app.logged.join(), { timeout: 60_000 }).toContain('waiting here');
  app.controller.abort(new Error('cancelled'));
  await expect(attempt).rejects.toThrow('cancelled');
  expect(fs.readdirSync(library).filter((name) => !name.startsWith('.'))).toEqual(['first']);

  // What a kill would have left.
  writeFiles(library, { '.shinydesk-work/built/00LOCK-slow/x': '', 'slow/DESCRIPTION': '' });
  fs.writeFileSync(flag, '');
  const runtime = await app.prepare({ signal: new AbortController().signal });
  expect(evaluate(runtime, hello('slow'))).toBe('slow 1.0');
  expect(repository.requests.filter((url) => url.includes('first_'))).toHaveLength(1);
});

test('an app that is a package is installed, and again when it changes', async () => {
  const source = (code: string) =>
    rPackageFiles({ name: 'myapp', fields: { Imports: 'inhouse' }, code });
  const app = project({
    ...source('run <- function() "one"'),
    'vendor/inhouse_1.0.tar.gz': tarball('inhouse', rPackageFiles({ name: 'inhouse' })),
    ...rConfig(
      { local_packages: ['vendor/inhouse_1.0.tar.gz'], repos: [pathToFileURL(tempFolder()).href] },
      { app: { entry: 'myapp::run' }, lifecycle: { prompt_before_install: false } },
    ),
  });
  const first = await app.prepare();
  expect(evaluate(first, 'cat(myapp::run())')).toBe('one');
  first.markWorking();
  app.write({ 'notes.txt': 'no part of the package' });
  expect(await app.checksOfNextLaunch()).toEqual([]);
  app.write({ 'R/code.R': 'run <- function() "second"\n' });
  expect(evaluate(await app.prepare(), 'cat(myapp::run())')).toBe('second');
  expect(app.questions).toEqual([]);
});

test("a suite shares one library; a too old package is replaced, from R's own repository", async () => {
  const index = (version: string) => rRepositoryFiles([{ name: 'shared', version }]);
  const repository = tempFolder(index('1.0'));
  const apps = ['a', 'b'].map((id) => ({ id, name: id, path: id }));
  const app = project({
    'a/app.R': 'library(shared)',
    'b/app.R': 'library(shared)',
    ...configFile({ apps }),
  });
  writeFiles(app.home, { '.Rprofile': `options(repos = "${pathToFileURL(repository).href}")\n` });
  (await app.prepare()).markWorking();
  expect(evaluate(await app.prepare({}, 1), hello('shared'))).toBe('shared 1.0');
  expect(app.questions).toHaveLength(1);

  writeFiles(repository, index('2.0'));
  app.write({ 'b/DESCRIPTION': 'Imports: shared (>= 2.0)\n' });
  const runtime = await app.prepare({}, 1);
  expect(evaluate(runtime, hello('shared'))).toBe('shared 2.0');
  expect(app.questions[1]).toMatchObject({
    packages: [{ name: 'shared', wanted: '>= 2.0', installed: '1.0' }],
  });

  const extension = project(
    { 'app.R': 'library(shared)', ...rConfig({ repos: [pathToFileURL(repository).href] }) },
    { SHINYDESK_EXTRA_R_LIBS: runtime.env.SHINYDESK_R_LIBS },
  );
  expect(evaluate(await extension.prepare(), hello('shared'))).toBe('shared 2.0');
  expect(extension.questions).toEqual([]);
});

test.each([
  ['MD5sum', 'md5'],
  ['SHA256', 'sha256'],
])('a package must have the %s that its index gives', async (field, algorithm) => {
  const [file, genuine] = [
    'src/contrib/tiny_1.0.tar.gz',
    tarball('tiny', rPackageFiles({ name: 'tiny' })),
  ];
  const sum = createHash(algorithm).update(genuine).digest('hex');
  const repository = await served(
    serveRRepository([{ name: 'tiny', fields: { [field]: sum }, code: 'hello <- 1' }]),
  );
  const app = project({ 'app.R': 'library(tiny)', ...rConfig({ repos: [repository.url] }) });
  expect(await failureOf(app.prepare())).toMatchObject({ kind: 'download-checksum' });
  repository.files[file] = genuine;
  expect(evaluate(await app.prepare(), hello('tiny'))).toContain('tiny 1.0');
});
