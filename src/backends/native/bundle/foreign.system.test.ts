import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { served } from '../../../../e2e/packages/preparing.js';
import { buildWheel, servePythonIndex } from '../../../../e2e/packages/python-index.js';
import { uvFolder } from '../../../../e2e/packages/uv.js';
import { tarOf, zipOf, zstdTarOf, type ArchiveEntry } from '../../../../e2e/runtimes/archives.js';
import {
  rPackageFiles,
  rRepositoryFiles,
  serveFiles,
  tarball,
} from '../../../../e2e/runtimes/r-repository.js';
import type { Files } from '../../../../e2e/support/files.js';
import { shinyPython } from '../../../../e2e/support/python.js';
import { tempFolder, testContext } from '../../../../e2e/support/unit.js';
import type { SystemAndArch } from '../../../interpreters/download/provider.js';
import { loadProject } from '../../../project/load-project.js';
import { minorVersion } from '../../../system/versions.js';
import { checkMachine, stageApps } from '../../stage-apps.js';

const WINDOWS = { platform: 'win32', arch: 'x64' } as const;
// Too old for the Shiny of the tests' own Python, and so never that one's version.
const otherSeries = '3.9';

/** A runtime that nothing could run, as its programs are empty. */
function archiveOf(files: Record<string, ArchiveEntry['content']>) {
  const bytes = tarOf(
    Object.entries(files).map(([name, content]) => ({ name: `top/${name}`, content })),
  );
  const url = path.join(tempFolder({ 'runtime.tar.gz': bytes }), 'runtime.tar.gz');
  return { url, sha256: createHash('sha256').update(bytes).digest('hex') };
}

async function exporter(files: Files, dependencies: object, env: NodeJS.ProcessEnv = {}) {
  const config = JSON.stringify({ build: { runtime_strategy: 'bundled' }, dependencies });
  const dir = tempFolder({ ...files, 'shinydesk.yml': config });
  const { manifest, problems } = await loadProject(dir, { purpose: 'export' });
  if (!manifest) throw new Error(JSON.stringify(problems));
  const { context, logged } = testContext({
    env: { PATH: '/usr/bin:/bin', HOME: tempFolder(), ...env },
  });
  const check = (machine: SystemAndArch) => checkMachine(manifest, machine, context);
  async function stage(machine: SystemAndArch) {
    const payload = tempFolder();
    await stageApps(manifest, { ...machine, payload }, context);
    const bundle = path.join(payload, fs.readdirSync(payload)[0]!);
    return {
      bundle,
      list: (folder: string) => fs.readdirSync(path.join(bundle, folder)).sort(),
      read: (file: string) => fs.readFileSync(path.join(bundle, file), 'utf8'),
    };
  }
  return { check, stage, logged };
}

async function pythonRig() {
  const native = (name: string, platform: string) => ({
    name,
    platform,
    files: { [`${name}.py`]: `# ${platform}` },
  });
  const index = await served(
    servePythonIndex([
      {
        name: 'shiny',
        requires: ['fast', 'winonly; sys_platform == "win32"', 'unixonly; os_name == "posix"'],
      },
      { name: 'winonly', files: { 'winonly.py': '', 'winparts/tests/test_a.py': '' } },
      { name: 'unixonly' },
      ...['win_amd64', 'manylinux_2_28_aarch64', 'manylinux_2_28_x86_64'].map((tag) =>
        native('fast', tag),
      ),
      native('penguin', 'manylinux_2_28_x86_64'),
      { name: 'pypandoc-binary', platform: 'win_amd64', files: { 'files/pandoc.exe': 'MZ' } },
    ]),
  );
  // Packages that come as source only. Their build hands over a wheel with this tag.
  for (const [name, tag] of [
    ['plain', 'any'],
    ['ccode', 'linux_x86_64'],
  ] as const) {
    const wheel = `${name}-1.0-py3-none-${tag}.whl`;
    index.files[`files/${name}-1.0.tar.gz`] = tarball(`${name}-1.0`, {
      [wheel]: await buildWheel({ name }),
      'pyproject.toml': `[project]\nname = "${name}"\nversion = "1.0"\n[build-system]\nrequires = []\nbuild-backend = "make"\nbackend-path = ["."]\n`,
      'make.py': `import shutil\ndef build_wheel(to, *_, **__):\n    shutil.copy("${wheel}", to)\n    return "${wheel}"\n`,
    });
    index.files[`simple/${name}/index.html`] =
      `<a href="../../files/${name}-1.0.tar.gz">${name}-1.0.tar.gz</a>`;
  }
  const python = await shinyPython();
  const series = minorVersion(execFileSync(python, ['--version'], { encoding: 'utf8' }));
  const archives = {
    'win-x64': archiveOf({
      'python.exe': '',
      [`python${series.replace('.', '')}.dll`]: '',
      'Lib/os.py': '',
    }),
    'linux-arm64': archiveOf({ 'bin/python3': '', [`lib/python${otherSeries}/os.py`]: '' }),
  };
  const env = { SHINYDESK_PYTHON: python, PATH: `${await uvFolder()}:/usr/bin:/bin` };
  return (packages: string[], pandoc = false) =>
    exporter(
      { 'app.py': 'from shiny import App' },
      { pandoc, python: { packages, index_urls: [index.url], download_for: archives } },
      env,
    );
}

test("Python gets the target's wheels, by the target's markers", async () => {
  const appWith = await pythonRig();
  const windows = await (await appWith(['plain'], true)).stage(WINDOWS);
  const modules = (names: string[]) => names.filter((name) => name.endsWith('.py'));
  expect(modules(windows.list('library'))).toEqual([
    'fast.py',
    'plain.py',
    'shiny.py',
    'winonly.py',
  ]);
  expect(windows.read('library/fast.py')).toBe('# win_amd64');
  expect(windows.read('runtime/Lib/site-packages/shinydesk.pth')).toContain("'../library'");
  expect(windows.list('library/__pycache__')).toHaveLength(4);
  expect(windows.list('runtime/Lib/__pycache__')).toHaveLength(1);
  expect(windows.list('library')).not.toContain('winparts');
  expect(windows.list('pandoc')).toEqual(['pandoc.exe']);

  const app = await appWith([]);
  const arm = await app.stage({ platform: 'linux', arch: 'arm64' });
  expect(modules(arm.list('library'))).toEqual(['fast.py', 'shiny.py', 'unixonly.py']);
  expect(arm.read('library/fast.py')).toBe('# manylinux_2_28_aarch64');
  expect(arm.list('library')).not.toContain('__pycache__');
  expect(arm.list(`runtime/lib/python${otherSeries}/site-packages`)).toEqual(['shinydesk.pth']);
  expect(app.logged.join('\n')).toContain(`only Python ${otherSeries} can compile`);
});

test('each Python package without a wheel for the target is named', async () => {
  const app = await (await pythonRig())(['penguin', 'plain', 'ccode']);
  await expect(app.check(WINDOWS)).rejects.toThrow(
    /no wheel of ccode, penguin for Python .* Windows on x64[^]*index_urls[^]*auto-download/,
  );
});

const R_MACHINES = [
  ['win32', 'x64', '4.6.1', 'bin/windows/contrib/4.6', 'x86_64-w64-mingw32'],
  ['darwin', 'arm64', '4.6.1', 'bin/macosx/sonoma-arm64/contrib/4.6', 'aarch64-apple-darwin23'],
  ['darwin', 'arm64', '4.5.2', 'bin/macosx/big-sur-arm64/contrib/4.5', 'aarch64-apple-darwin20'],
  ['darwin', 'x64', '4.6.1', 'bin/macosx/big-sur-x86_64/contrib/4.6', 'x86_64-apple-darwin20'],
  ['darwin', 'x64', '4.2.3', 'bin/macosx/contrib/4.2', 'x86_64-apple-darwin17.0'],
  [
    'linux',
    'arm64',
    '4.6.1',
    '__linux__/manylinux_2_28/latest/src/contrib',
    'aarch64-unknown-linux-gnu',
  ],
] as const;

/** A repository whose newest sources need a compiler, with older binaries for one machine. */
async function rRig(
  [platform, , version, folder, triple]: (typeof R_MACHINES)[number],
  builtFor: string = triple,
) {
  const compiled = { fields: { NeedsCompilation: 'yes' }, files: { 'src/a.c': '' } };
  const files = rRepositoryFiles([
    { name: 'shiny', version: '2.0' },
    { name: 'fast', version: '2.0', ...compiled },
    { name: 'slow', fields: { ...compiled.fields, Imports: 'slower' }, files: compiled.files },
    { name: 'slower', ...compiled },
    { name: 'plain' },
  ]);
  const binaries = { shiny: 'Imports: fast, utils\n', fast: 'NeedsCompilation: yes\n' };
  const entries = [];
  for (const [name, more] of Object.entries(binaries)) {
    const entry = `Package: ${name}\nVersion: 1.0\n${more}`;
    const built = `Built: R ${version}; ${name === 'fast' ? builtFor : ''}; 2026-01-01; unix\n`;
    const parts = {
      DESCRIPTION: entry + built,
      'Meta/package.rds': '',
      'tests/a.R': '',
      ...(name === 'fast' && { 'libs/fast.so': '' }),
    };
    const inside = Object.entries(parts).map(([file, content]) => ({
      name: `${name}/${file}`,
      content,
    }));
    const ending = { win32: 'zip', darwin: 'tgz', linux: 'tar.gz' }[platform];
    files[`${folder}/${name}_1.0.${ending}`] = await {
      win32: zipOf,
      darwin: zstdTarOf,
      linux: tarOf,
    }[platform](inside);
    entries.push(entry);
  }
  files[`${folder}/PACKAGES`] = entries.join('\n');
  const repository = await served(serveFiles(files));
  const download = archiveOf({
    [platform === 'win32' ? 'bin/Rscript.exe' : 'bin/Rscript']: '',
    'etc/ldpaths': '',
    'library/base/DESCRIPTION': `Package: base\nVersion: ${version}\n`,
    'library/utils/DESCRIPTION': `Package: utils\nVersion: ${version}\n`,
    'library/utils/Meta/package.rds': '',
  });
  const repos = [repository.url + (platform === 'linux' ? '/__linux__/jammy/latest' : '')];
  const appWith = (r: object, own: Files = {}) =>
    exporter({ 'app.R': 'library(shiny)', ...own }, { r: { download, repos, ...r } });
  return { repository, appWith };
}

const packageIn = (name: string, files?: Files): Files =>
  Object.fromEntries(
    Object.entries(rPackageFiles({ name, files })).map(([file, text]) => [`${name}/${file}`, text]),
  );

test.for(R_MACHINES)('R for %s on %s, version %s, takes its packages from %s', async (row) => {
  const [platform, arch, , , triple] = row;
  const app = await (await rRig(row)).appWith({});
  await app.check({ platform, arch });
  const { list, read } = await app.stage({ platform, arch });
  expect(list('library')).toEqual(['fast', 'shiny']);
  expect(list('library/shiny')).toEqual(['DESCRIPTION', 'Meta']);
  expect(read('library/fast/DESCRIPTION')).toContain(triple);
  expect(read('runtime/etc/ldpaths').includes('DYLD_LIBRARY_PATH')).toBe(platform === 'darwin');
});

test('packages in plain R are built here, and those that need a compiler are named', async () => {
  const { repository, appWith } = await rRig(R_MACHINES[0]);
  const refused = await appWith(
    { packages: ['slow'], local_packages: ['own'] },
    packageIn('own', { 'src/a.c': '' }),
  );
  await expect(refused.check(WINDOWS)).rejects.toThrow(
    /no binary package of own, slow, slower for R 4.6.1 and Windows on x64[^]*r.repos/,
  );
  expect(repository.requests.filter((file) => !file.includes('PACKAGES'))).toEqual([]);

  const app = await appWith({ packages: ['plain'], local_packages: ['own'] }, packageIn('own'));
  const { list } = await app.stage(WINDOWS);
  expect(list('library')).toEqual(['fast', 'own', 'plain', 'shiny']);
  expect(list('library/own/R')).toContain('own.rdb');
});

test("a binary for another processor, which a repository's list hides, is not shipped", async () => {
  const app = await (await rRig(R_MACHINES[5], 'x86_64-pc-linux-gnu')).appWith({});
  await expect(app.stage({ platform: 'linux', arch: 'arm64' })).rejects.toThrow(
    'no binary package of fast ',
  );
});
