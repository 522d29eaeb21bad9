import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, test as anywhere } from 'vitest';
import { evaluate, project, served } from '../../../e2e/packages/preparing.js';
import {
  rPackageFiles,
  rRepositoryFiles,
  serveFiles,
  tarball,
} from '../../../e2e/runtimes/r-repository.js';
import type { Files } from '../../../e2e/support/files.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { prepareConverter } from '../../backends/shinylive/convert/convert-r.js';
import type { Interpreter } from '../../interpreters/find/probe.js';
import type { TaskContext } from '../../system/task-context.js';
import { fetchPackage } from './fetch.js';
import { readIndexes } from './repository-index.js';

// The rig needs a POSIX shell and a home folder in HOME.
const test = anywhere.skipIf(process.platform === 'win32');

const under = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

/** Has a loopback server answer for every public host. */
const through =
  (server: string): TaskContext['fetch'] =>
  (url, init) =>
    fetch(url.replace(/^https:\/\/[^/]+/, server), init);

const lockOf = (URL: string, versions: Record<string, string>) => ({
  'renv.lock': JSON.stringify({
    R: { Repositories: [{ URL }] },
    Packages: Object.fromEntries(Object.entries(versions).map(([n, Version]) => [n, { Version }])),
  }),
});

test("the converter is bound by neither a lock's versions nor its date, and the app still is", async () => {
  const tool = {
    name: 'shinylive',
    fields: { Imports: 'shared (>= 2.0)' },
    files: { NAMESPACE: 'importFrom(shared, hello)\nexport(uses)\n' },
    code: 'uses <- function() hello()',
  };
  const server = await served(
    serveFiles({
      ...under('cran/2020-01-02', rRepositoryFiles([{ name: 'shared' }])),
      ...under('cran/latest', rRepositoryFiles([{ name: 'shared', version: '2.0' }, tool])),
    }),
  );
  const app = project({
    'app.R': 'library(shared)',
    ...lockOf('https://p3m.dev/cran/2020-01-02', { shared: '1.0' }),
  });
  const context = { ...app.context, fetch: through(server.url) };
  const own = await app.prepare(context);
  const manifest = await app.load();
  const converter = await prepareConverter(manifest.apps[0]!, manifest, context);
  expect(evaluate(converter, 'cat(shinylive::uses())')).toBe('shared 2.0');
  expect(evaluate(own, 'cat(shared::hello())')).toBe('shared 1.0');
});

test('on a Mac, a replaced version comes as a binary from the days when it was current', async () => {
  const fields = { NeedsCompilation: 'yes', 'Date/Publication': '2024-06-04 10:00:00 UTC' };
  const binaryFolder = '/bin/macosx/big-sur-arm64/contrib/4.4';
  const server = await served(
    serveFiles({
      ...rRepositoryFiles([{ name: 'old', fields, archived: true }]),
      [`cran/2024-06-07${binaryFolder}/old_1.0.tgz`]: tarball('old', {
        ...rPackageFiles({ name: 'old' }),
        'Meta/package.rds': '',
      }),
    }),
  );
  const context = { ...testContext().context, fetch: through(server.url) };
  const interpreter = {
    version: '4.4.1',
    platform: 'aarch64-apple-darwin20',
    facts: { binaryFolder: [binaryFolder] },
  } as unknown as Interpreter;
  const from = (...repositories: string[]) => {
    const workFolder = tempFolder();
    const indexes = () => readIndexes(repositories, interpreter, workFolder, context);
    const fetching = { interpreter, workFolder, appVersion: '', repositories, indexes };
    return fetchPackage({ name: 'old', exactVersion: '1.0' }, fetching, context);
  };
  expect(await from(server.url)).toMatchObject({ isBuilt: false });
  expect(server.requests.join()).not.toContain('/cran/');
  expect(await from('https://cloud.r-project.org')).toMatchObject({ isBuilt: true });
});

test("an image takes a lock's CRAN and Posit addresses from where its base has binaries", async () => {
  const folders = ['latest', '2020-01-02'].map((day, index) =>
    under(`cran/__linux__/noble/${day}`, rRepositoryFiles([{ name: `from${index}` }])),
  );
  const server = await served(serveFiles(Object.assign({}, ...folders)));
  const resources = testContext().context.folders.resources;
  const cwd = tempFolder({
    'repositories.txt':
      'https://cloud.r-project.org/\nhttps://p3m.dev/cran/__linux__/focal/2020-01-02\n',
    'packages.dcf': 'Name: from0\n\nName: from1\nExact: 1.0\n',
    profile: `options(repos = "${server.url}/cran/__linux__/noble/2024-01-01")\n`,
    'library/.keep': '',
  });
  const env = {
    ...process.env,
    R_LIBS: path.join(cwd, 'library'),
    R_PROFILE_USER: path.join(cwd, 'profile'),
  };
  await promisify(execFile)('Rscript', [path.join(resources, 'container/install-packages.R')], {
    cwd,
    env,
  });
  expect(fs.readdirSync(env.R_LIBS)).toEqual(['.keep', 'from0', 'from1']);
  expect(server.requests.join()).toContain('noble/2024-01-01/src/contrib/PACKAGES');
});

test("a lock's newer copy of a package that comes with R is tried, and may fail", async () => {
  const server = await served(
    serveFiles(
      rRepositoryFiles([
        { name: 'codetools', version: '99.0' },
        { name: 'MASS' },
        { name: 'tiny' },
      ]),
    ),
  );
  const app = project({
    'app.R': 'library(tiny)',
    ...lockOf(server.url, { codetools: '99.0', MASS: '99.0' }),
  });
  const runtime = await app.prepare();
  expect(evaluate(runtime, 'cat(codetools::hello())')).toBe('codetools 99.0');
  expect(app.logged.join()).toMatch(/MASS could not be installed.*Another version may do/);
});
