import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { isInside } from '../../src/system/folders.js';
import { companyNetwork } from '../runtimes/company-network.js';
import { meddlingEnv, PYTHON_FOLDERS, R_FOLDERS } from '../runtimes/meddling.js';
import { portableRuntime, servePortable } from '../runtimes/portable.js';
import { rPackageFiles, serveRRepository } from '../runtimes/r-repository.js';
import { pyApp, rApp } from '../support/apps.js';
import { writeFiles, type Files } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { root } from '../support/paths.js';
import { exportFolder } from './exporting.js';

// The archives are made from this machine's own R and Python.
linuxOnly();
test.setTimeout(900_000);

const under = (folder: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

const localArchive = async (language: 'r' | 'python') => {
  const { file, sha256 } = await portableRuntime(language);
  return { url: file, sha256 };
};

test('an exported suite runs moved, read-only, offline and with no R or Python', async ({
  desk,
}) => {
  const repository = await serveRRepository([], { shiny: true });
  const extras = {
    'inst/tests/test.R': '',
    'inst/tests/data/LICENSE': '',
    'inst/extdata/a': '',
    'inst/include/a.h': '',
    'inst/doc/guide.txt': 'Read me\n',
    'R/guide.R':
      'guide <- function() readLines(system.file("doc", "guide.txt", package = "inhouse"))',
  };
  const dir = desk.writeApp({
    ...under(
      'r',
      rApp({
        setup: `stopifnot(inhouse::guide() == "Read me", system2("pandoc", "--version", stdout = FALSE) == 0)
        # The export has compiled this theme, so the launch has nothing to keep.
        bslib::bs_theme_dependencies(bslib::bs_theme(version = 5, primary = "#1f6f5c"))
        kept <- Sys.getenv("SHINYDESK_LAUNCH_CACHE")
        stopifnot(nzchar(kept), !length(dir(kept, "sass-1")))
        writeLines(c(${R_FOLDERS}, Sys.which("pandoc")), file.path(Sys.getenv("REPORTS"), "r"))`,
      }),
    ),
    ...under(
      'py',
      pyApp({
        setup: `import json, pathlib, sass, shiny, subprocess, sys
assert not os.access(shiny.__file__, os.W_OK)
# This library has lost its debugging data.
assert "2px" in sass.compile(string="a { top: 1px + 1px }")
# These flags mark bytecode that is valid whatever the time of its source.
assert all(pathlib.Path(module.__cached__).read_bytes()[4] == 1 for module in (json, shiny))
pathlib.Path(os.environ["REPORTS"], "py").write_text("\\n".join(${PYTHON_FOLDERS}))`,
      }),
    ),
    ...under('inhouse', rPackageFiles({ name: 'inhouse', files: extras })),
    'shinydesk.yml': JSON.stringify({
      build: { runtime_strategy: 'bundled' },
      apps: ['r', 'py'].map((id) => ({ id, name: id, path: id })),
      dependencies: {
        pandoc: true,
        r: {
          download: await localArchive('r'),
          repos: [repository.url],
          local_packages: ['inhouse'],
        },
        python: { download: await localArchive('python') },
      },
    }),
  });
  const out = path.join(desk.folder, 'out');
  const exported = await exportFolder(desk, dir, out, ['dir'], { SHINYDESK_CACHE: desk.cache });
  const built = exported.pathOf('dir');
  await repository.close();

  const { total, electron, app, bundles } = exported.sizes[0]!;
  const parts = bundles.map(({ runtime, packages }) => runtime + packages.bytes);
  expect(parts.reduce((sum, part) => sum + part, electron + app.bytes)).toBe(total);
  expect(app.largest.map(({ name }) => name)).toContain('py/app.py');
  for (const { packages } of bundles) {
    expect(packages.largest.map(({ name }) => name)).toContain('shiny');
  }
  expect(exported.stderr).toMatch(/MB {2}Electron\n.*MB {2}R\n.*MB {2}R packages \(/);
  expect(exported.stderr).toMatch(/saved \d+ MB.*r\.prune.*\n.*saved \d+ MB.*python\.prune/);

  const moved = path.join(desk.folder, 'Öl & Café');
  fs.renameSync(path.dirname(built), moved);
  for (const folder of [desk.cache, dir]) fs.rmSync(folder, { recursive: true });
  execFileSync('find', [moved, '-name', '*.py', '-exec', 'touch', '-d', '2001-01-01', '{}', '+']);

  const payload = path.join(moved, 'resources', 'shinydesk');
  const inhouse = fs.readdirSync(path.join(payload, 'runtime-r/library/inhouse'), {
    recursive: true,
  });
  expect(inhouse).toEqual(expect.arrayContaining(['tests/data/LICENSE', 'extdata/a']));
  expect(inhouse).not.toContain('tests/test.R');
  expect(inhouse).not.toContain('include');
  expect(fs.existsSync(path.join(payload, 'runtime-r/library/shiny/help'))).toBe(false);

  const reports = writeFiles(path.join(desk.folder, 'reports'), {});
  const ask = (program: string, ...args: string[]) =>
    execFileSync(program, args, { encoding: 'utf8' }).trim();
  const machineOwn = [
    ask('R', 'RHOME'),
    ask('python3', '-c', 'import os; print(os.path.dirname(os.__file__))'),
  ];
  const confined = [
    ['--dev-bind', '/', '/', '--unshare-net', '--die-with-parent'],
    ['--ro-bind', moved, moved],
    ['--setenv', 'PATH', reports],
    ...machineOwn.map((folder) => ['--tmpfs', folder]),
  ].flat();
  const verify = [
    path.join(root, 'bin/shinydesk.js'),
    'verify',
    path.join(moved, path.basename(built)),
    '--json',
  ];
  const env = { ...meddlingEnv(desk), REPORTS: reports };
  const { stdout, stderr } = await desk.start(
    'bwrap',
    [...confined, process.execPath, ...verify],
    env,
  ).finished;
  expect(JSON.parse(stdout || '{}'), stdout + stderr).toMatchObject({
    ok: true,
    apps: [{ id: 'r' }, { id: 'py' }],
  });
  for (const id of ['r', 'py']) {
    const folders = fs.readFileSync(path.join(reports, id), 'utf8').trim().split('\n');
    expect(folders.length).toBeGreaterThanOrEqual(4);
    expect(folders.filter((folder) => !isInside(payload, folder))).toEqual([]);
  }
});

test('a folder is bundled once through a proxy, and again when its own package changes', async ({
  desk,
}) => {
  const runtime = await servePortable('r');
  const repository = await serveRRepository([], { shiny: true });
  const network = await companyNetwork(desk, runtime);
  const download = { ...runtime.download, url: network.mirrored(runtime.download.url) };
  const r = { download, repos: [repository.url], local_packages: ['inhouse'], prune: false };
  const dir = desk.writeApp({
    ...rApp({
      setup: 'stopifnot(nzchar(system.file(paste0("te", "sts"), "test.R", package = "inhouse")))',
      config: JSON.stringify({ dependencies: { r } }),
    }),
    ...under('inhouse', rPackageFiles({ name: 'inhouse', files: { 'inst/tests/test.R': '' } })),
  });
  const verify = () => desk.cli(['verify', dir, '--strategy', 'bundled'], network.env);

  const first = await verify();
  expect(first.code, first.stdout + first.stderr).toBe(0);
  await runtime.close();
  await repository.close();
  const second = await verify();
  expect(second.code, second.stdout + second.stderr).toBe(0);

  await repository.reopen();
  writeFiles(dir, { 'inhouse/R/code.R': '.onLoad <- function(...) stop("no licence server")\n' });
  const broken = await verify();
  expect(broken.code).toBe(1);
  expect(broken.stdout + broken.stderr).toMatch(/inhouse.*no licence server/s);
  await repository.close();
  network.close();
});
