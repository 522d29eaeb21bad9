import path from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { Files } from '../../../../e2e/support/files.js';
import { tempFolder } from '../../../../e2e/support/unit.js';
import type { PythonDependencies } from '../../../config/dependencies.js';
import type { Problem } from '../../../config/problem.js';
import { loadProject } from '../../load-project.js';
import { formatRequirement, parseRequirement } from '../python-requirement.js';
import { PYTHON_LISTS } from './index.js';
import { neededPackages } from './lock-graph.js';

async function detect(files: Files) {
  const dir = tempFolder({ 'app.py': '', ...files });
  const { apps, problems, manifest } = await loadProject(dir, { purpose: 'run' });
  const found = apps[0]?.dependencies as PythonDependencies;
  return {
    ...found,
    dir,
    manifest,
    lines: found.packages.map(({ requirement }) => requirement),
    problems: problems.map(
      ({ file, line, severity, message }) =>
        `${path.relative(dir, file).replaceAll('\\', '/')}:${line}: ${severity}: ${message}`,
    ),
  };
}

type Pins = [name: string, version: string][];
const each = (pins: Pins, write: (name: string, version: string) => string) =>
  pins.map(([name, version]) => `${write(name, version)}\n`).join('');
const block = (heading: string, name: string, version: string, more = '') =>
  `[[${heading}]]\nname = "${name}"\nversion = "${version}"\n${more}\n`;
const uvProject = (needs: string, more = '') =>
  `version = 1\n${block('package', 'own', '0.1', `source = { editable = "." }\ndependencies = [${needs}]\n${more}`)}`;

/** Each format, in its order, with these packages, and with pytest for development only. */
const WRITERS: Record<string, (pins: Pins) => string> = {
  'uv.lock': (pins) =>
    uvProject(
      each(pins, (name) => `{ name = "${name}" },`),
      'dev-dependencies.dev = [{ name = "pytest" }]',
    ) + each([...pins, ['pytest', '8']], (name, version) => block('package', name, version)),
  'poetry.lock': (pins) =>
    each(pins, (name, version) => block('package', name, version, 'groups = ["main", "dev"]')) +
    block('package', 'pytest', '8', 'groups = ["dev"]'),
  'pylock.toml': (pins) =>
    `lock-version = "1.0"\ndefault-groups = ["default", "dev"]\n` +
    each(pins, (name, version) =>
      block('packages', name, version, `marker = "'default' in dependency_groups"`),
    ) +
    block('packages', 'pytest', '8', `marker = "'dev' in dependency_groups"`),
  'Pipfile.lock': (pins) => {
    const locked = pins.map(([name, version]) => [name, { version: `==${version}` }]);
    return JSON.stringify(
      { default: Object.fromEntries(locked), develop: { pytest: {} } },
      null,
      2,
    );
  },
  'requirements.txt': (pins) => each(pins, (name, version) => `${name}==${version}`),
  'pyproject.toml': (pins) =>
    `[project]\ndependencies = [\n${each(pins, (name, version) => `"${name}==${version}",`)}]\n[dependency-groups]\ndev = ["pytest"]`,
  Pipfile: (pins) =>
    `[dev-packages]\npytest = "*"\n[packages]\n${each(pins, (name, version) => `${name} = "==${version}"`)}`,
  'environment.yml': (pins) =>
    `dependencies:\n${each(pins, (name, version) => `  - ${name}=${version}=py_0`)}`,
  'manifest.json': () =>
    JSON.stringify({ python: { package_manager: { package_file: 'connect.txt' } } }, null, 2),
};

const filesFor = (name: string, pins: Pins) => ({
  [name]: WRITERS[name]!(pins),
  'connect.txt': WRITERS['requirements.txt']!(pins),
});

const pinsOfKnown = fc.uniqueArray(
  fc.tuple(
    fc.constantFrom('shiny', 'numpy', 'scikit-learn', 'PyYAML', 'great_tables'),
    fc.array(fc.nat(30), { minLength: 1, maxLength: 3 }).map((numbers) => numbers.join('.')),
  ),
  { minLength: 1, selector: ([name]) => name },
);

const SAVINGS = [
  (text: string) => text,
  (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  (text: string) => `\n${text.replaceAll('\n', '  \n\n')}`,
];

function read(name: string, files: Files) {
  const problems: Problem[] = [];
  const format = PYTHON_LISTS.find(({ names }) => names[0] === name)!;
  const list = format.read(path.join(tempFolder(files), name), problems, []);
  return { problems, lines: (list?.packages ?? []).map(formatRequirement) };
}

test.each(PYTHON_LISTS.map(({ names }) => names[0]!))(
  '%s gives back what was written however it is saved, and damage is never passed on',
  (name) => {
    fc.assert(
      fc.property(pinsOfKnown, fc.constantFrom(...SAVINGS), (pins, save) => {
        const files = filesFor(name, pins);
        expect(read(name, { ...files, [name]: save(files[name]!) })).toEqual({
          problems: [],
          lines: pins.map((pin) => pin.join('==')),
        });
      }),
      { numRuns: 20 },
    );
    const junk = fc.constantFrom('', '"', '[', '{}', '\n', ' --pre ', '= 1', ',', ': ', '<<<<<<<');
    fc.assert(
      fc.property(pinsOfKnown, fc.nat(), fc.nat(9), junk, (pins, place, cut, piece) => {
        const files = filesFor(name, pins);
        const text = files[name]!;
        const at = place % text.length;
        const damaged = text.slice(0, at) + piece + text.slice(at + cut);
        const { lines, problems } = read(name, { ...files, [name]: damaged });
        for (const line of lines) expect(parseRequirement(line), line).toBeDefined();
        for (const { line } of problems) expect(line).toBeGreaterThan(0);
      }),
      { numRuns: 60 },
    );
  },
);

test('of any two lists the earlier counts, and the clash names both', async () => {
  const names = Object.keys(WRITERS);
  expect(names).toEqual(PYTHON_LISTS.map((format) => format.names[0]));
  for (const [index, later] of names.slice(1).entries()) {
    const first = names[index]!;
    const { lines, problems } = await detect({
      ...filesFor(first, [['shiny', '1.2.1']]),
      ...filesFor(later, [['shiny', '1.4']]),
    });
    expect(lines).toEqual(['shiny==1.2.1']);
    const named = later === 'manifest.json' ? 'connect.txt' : later;
    expect(problems).toEqual([
      expect.stringMatching(
        `warning: ${named} asks for shiny==1.4, but ${first}:\\d+ asks for shiny==1.2.1`,
      ),
    ]);
  }
});

test('the nearest list counts, and a later one adds only what the app needs', async () => {
  const { lines, problems, packages, manifest, dir } = await detect({
    'shinydesk.yml': 'app: {entry: apps/one/main.py}',
    'apps/one/main.py': 'import yaml',
    'apps/one/requirements.txt': '# mine\nshiny>=1.2,<2',
    'apps/pyproject.toml': '[project]\ndependencies = ["shiny>1.4", "openpyxl"]',
    Pipfile: '[packages]\npyyaml = "*"\ntorch = "*"',
  });
  expect(lines).toEqual(['shiny>=1.2,<2', 'openpyxl', 'pyyaml']);
  expect(problems).toEqual([
    expect.stringMatching(/^apps\/pyproject.toml:2: warning: .*one\/requirements.txt .*"openpyxl"/),
    expect.stringMatching(/^Pipfile:2: warning: .*"pyyaml", which Pipfile adds/),
  ]);
  const file = path.join(dir, 'apps/one/requirements.txt');
  expect(packages[0]?.foundIn).toEqual({ file, line: 2 });
  expect(JSON.stringify(manifest)).not.toContain('foundIn');
});

test("a suite's shared list adds to each app's own", async () => {
  const { lines, problems } = await detect({
    'shinydesk.yml': 'apps: [{id: a, name: A, path: a}, {id: b, name: B, path: b}]',
    'a/app.py': '',
    'b/app.py': '',
    'a/pylock.toml': WRITERS['pylock.toml']!([['shiny', '1.4']]),
    'requirements.txt': 'openpyxl',
  });
  expect({ lines, problems }).toEqual({ lines: ['shiny==1.4', 'openpyxl'], problems: [] });
});

test('uv.lock: markers hold down the graph, with forks, extras and sources', async () => {
  const needs = `{ name = "win", marker = "os_name == 'nt' or os_name == 'ce'", extra = ["fast"] },
    { name = "numpy", version = "1", marker = "python_version < '3.11'" },
    { name = "numpy", version = "2", marker = "python_version >= '3.11'" }`;
  const extras = `optional-dependencies.fast = [{ name = "lib", marker = "python_version < '3.13'" }]
    optional-dependencies.slow = [{ name = "unused" }]`;
  const git = 'source = { git = "https://example.org/lib?subdirectory=py&tag=v1#abc" }';
  const { lines, packages, problems } = await detect({
    'uv.lock': [
      uvProject(needs),
      block('package', 'win', '1', extras),
      block('package', 'lib', '1', git),
      block('package', 'unused', '1'),
      block('package', 'numpy', '1'),
      block('package', 'numpy', '2'),
    ].join(''),
  });
  expect(problems).toEqual([]);
  expect(lines).toEqual([
    'shiny',
    "win==1; os_name == 'nt' or os_name == 'ce'",
    "numpy==1; python_version < '3.11'",
    "numpy==2; python_version >= '3.11'",
    "lib @ git+https://example.org/lib@abc#subdirectory=py ; (os_name == 'nt' or os_name == 'ce') and python_version < '3.13'",
  ]);
  expect(packages.filter(({ indirect }) => indirect).map(({ name }) => name)).toEqual(['lib']);
});

test('a package is needed exactly where some path to it holds', () => {
  const node = fc.nat(5);
  const edge = fc.record({ from: node, to: node, marker: fc.constantFrom('', 'a', 'b', 'b or c') });
  fc.assert(
    fc.property(
      fc.array(edge, { maxLength: 14 }),
      fc.subarray(['a', 'b', 'c']),
      (edges, truths) => {
        const from = (one: number) =>
          edges.filter((each) => each.from === one).map((each) => ({ ...each, extras: [] }));
        const holds = (marker: string): boolean =>
          marker
            .replaceAll(/\((.*?)\)/g, (_, inner: string) => (holds(inner) ? '' : 'no'))
            .split(' or ')
            .some((way) => way.split(' and ').every((one) => !one || truths.includes(one)));
        const reached = new Set([0]);
        for (const one of reached)
          for (const next of from(one)) if (holds(next.marker)) reached.add(next.to);
        const needed = [...neededPackages([{ to: 0, extras: [] }], from)];
        expect(new Set(needed.filter(([, marker]) => holds(marker)).map(([one]) => one))).toEqual(
          reached,
        );
      },
    ),
  );
});

test("an older poetry.lock is followed from pyproject.toml's main packages", async () => {
  const needs = `[package.dependencies]
colorama = { version = "*", markers = "os_name == \\"nt\\"" }
socks = { version = "*", optional = true, markers = "extra == \\"proxy\\"" }
unused = { version = "*", optional = true }
[package.extras]
proxy = ["socks (>=1)"]`;
  const { lines, problems } = await detect({
    'pyproject.toml': '[tool.poetry.dependencies]\nshiny = { version = "^1", extras = ["proxy"] }',
    'poetry.lock':
      block('package', 'shiny', '1.4', needs) +
      ['colorama', 'socks', 'unused', 'pytest'].map((name) => block('package', name, '1')).join(''),
  });
  expect(problems).toEqual([]);
  expect(lines).toEqual(['shiny[proxy]==1.4', 'colorama==1; (os_name == "nt")', 'socks==1']);
});

test("a Pipfile's tables", async () => {
  const found = await detect({
    Pipfile: `[[source]]
url = "https://mirror.example.org/simple"
[requires]
python_version = "3.12"
[packages]
own = { path = ".", editable = true }
pywin32 = { version = "306", sys_platform = "== 'win32'" }
lib = { git = "https://example.org/lib.git", ref = "v1", extras = ["fast"] }`,
  });
  expect(found).toMatchObject({
    problems: [],
    repositories: ['https://mirror.example.org/simple'],
    runtimeConstraint: '3.12',
    lines: [
      'shiny',
      "pywin32==306; sys_platform == 'win32'",
      'lib[fast] @ git+https://example.org/lib.git@v1',
    ],
  });
});

test("conda's names are mapped, passed over or reported", async () => {
  const found = await detect({
    'more.txt': 'rich',
    'environment.yaml': `dependencies:
- python=3.11.4
- conda-forge::pytorch >=2, <3
- matplotlib-base=3.8
- numpy 1.26.* py311_0
- scipy[version='>=1.1']
- pandas=1|2
- libgcc-ng=13
- _openmp_mutex=4.5=2_gnu
- samtools
- shiny=0.9
- pip:
  - shiny==1.4
  - -r more.txt`,
  });
  expect(found).toMatchObject({
    runtimeConstraint: '3.11',
    lines: [
      'torch>=2,<3',
      'matplotlib==3.8.*',
      'numpy==1.26.*',
      'scipy>=1.1',
      'pandas',
      'shiny==1.4',
      'rich',
    ],
    problems: [expect.stringMatching(/^environment.yaml:10: warning: conda's "samtools"/)],
  });
});

test("Connect's manifest gives the Python, and any other manifest.json is left alone", async () => {
  const python = { version: '3.12.1', package_manager: { package_file: 'requirements.txt' } };
  const beside = (text: string) => detect({ 'requirements.txt': 'shiny', 'manifest.json': text });
  expect(await beside(JSON.stringify({ python }))).toMatchObject({
    problems: [],
    runtimeConstraint: '3.12',
  });
  expect((await beside('{"icons": [')).problems).toEqual([]);
});

test.each<[string, string, RegExp]>([
  ['uv.lock', 'version = 1\n<<<<<<< HEAD', /merge conflict.*"uv lock"/],
  ['uv.lock', uvProject('{ name = "gone" }'), /"gone" is needed but not locked/],
  ['poetry.lock', '[[package]]\nname = shiny', /Broken TOML.*"poetry lock"/],
  ['pylock.toml', `lock-version = "1.0"\n${block('packages', '--pre', '1')}`, /not a requirement/],
  ['Pipfile', '[packages]\nshiny = 1.4', /must be in quotes/],
  ['Pipfile.lock', '{"default": {\n"shiny" {}}}', /Broken JSON.*"pipenv lock"/],
  ['environment.yml', 'dependencies:\n- numpy and pandas', /not a conda package/],
  ['manifest.json', '{"metadata": {"appmode": "python-shiny"},\n}', /Broken JSON.*rsconnect/],
])(
  'a fault in %s is an error, unless requirements.txt can serve (%#)',
  async (name, text, cause) => {
    for (const [severity, more] of [
      ['error', {}],
      ['warning', { 'requirements.txt': 'shiny' }],
    ] as const) {
      const { problems } = await detect({ [name]: text, ...more });
      expect(problems).toEqual([
        expect.stringMatching(`^${name}:2: ${severity}: .*${cause.source}`),
      ]);
    }
  },
);

test("a frozen list loses what is only its author's machine's", async () => {
  const { lines, problems } = await detect({
    'requirements.txt': `pywin32==306
appnope==0.1.4
conda @ file:///croot/conda_1/work
six @ file:///C:/b/abs_1/six/work
sqlite3
sklearn==0.0`,
  });
  expect(lines).toEqual([
    'shiny',
    'pywin32==306; sys_platform == "win32"',
    'appnope==0.1.4; sys_platform == "darwin"',
    'six',
    'scikit-learn',
  ]);
  expect(problems).toEqual([
    expect.stringMatching(/:3: warning: conda names a file.* 1 more below/),
    expect.stringMatching(/:3: warning: "conda" is a part of conda/),
    expect.stringMatching(/:5: warning: "sqlite3" is a part of Python/),
    expect.stringMatching(/:6: warning: "sklearn" is a module of the package scikit-learn/),
  ]);
});

test('a requirements.txt that conda exported', async () => {
  const text = `# platform: win-64
jpeg=9e=h2bbff1b_1
numpy=1.26.4=py311hdab7c0b_0
python=3.11.9=he1021f5_0
shiny=1.4.0=pypi_0`;
  expect(await detect({ 'requirements.txt': text })).toMatchObject({
    problems: [],
    runtimeConstraint: '3.11',
    lines: ['numpy==1.26.4', 'shiny==1.4.0'],
  });
});

test("pip's default index in a list is not taken for one of the author's own", async () => {
  vi.stubGlobal('BUILT_DEFAULT_INDEX', 'https://usual.test/simple');
  onTestFinished(() => void vi.unstubAllGlobals());
  const [usual, own] = ['https://usual.test/simple/', 'https://lab.test/simple'];
  const piped = (url: string) =>
    detect({ Pipfile: `[[source]]\nurl = "${url}"\n[packages]\nshiny = "*"\n` });
  expect((await piped(usual)).repositories).not.toContain(usual);
  expect((await piped(own)).repositories).toEqual([own]);
  const lock =
    uvProject('{ name = "shiny" }, { name = "lab" }') +
    block('package', 'shiny', '1', `source = { registry = "${usual}" }`) +
    block('package', 'lab', '1', `source = { registry = "${own}" }`);
  expect((await detect({ 'uv.lock': lock })).extraIndexes).toEqual([own]);
});
