import path from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Files } from '../../../e2e/support/files.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import type { PythonDependencies } from '../../config/dependencies.js';
import { mapManifestPaths } from '../../config/manifest.js';
import { loadProject } from '../load-project.js';
import { formatRequirement, parseRequirement } from './python-requirement.js';

async function detect(files: Files) {
  const dir = tempFolder({ 'app.py': '', ...files });
  const { apps, problems, manifest } = await loadProject(dir, { purpose: 'run' });
  const found = apps[0]?.dependencies as PythonDependencies;
  return {
    ...found,
    dir,
    problems,
    manifest,
    lines: found.packages.map(({ requirement }) => requirement),
  };
}

test('requirements.txt, as PowerShell writes it, with all that pip allows', async () => {
  const text = `# the app
--index-url=https://example.org/simple
--extra-index-url https://example.org/more
-r more/base.txt
-c limits.txt
-e .
pandas[excel] (>=2)  # for uploads
numpy >= 1.26, \\
  < 3
pywin32==306 ; sys_platform == "win32" and (python_version < '3.14' or os_name != "nt")
lib @ git+https://example.org/lib.git@v1#subdirectory=py
-e git+https://example.org/tool.git#egg=tool
`;
  const found = await detect({
    'requirements.txt': Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'more/base.txt': 'Shiny\n-r ../requirements.txt',
    'limits.txt': 'shiny<2\nunused==1',
  });
  expect(found.lines).toEqual([
    'Shiny<2',
    'pandas[excel]>=2',
    'numpy>=1.26,<3',
    `pywin32==306; sys_platform == "win32" and (python_version < '3.14' or os_name != "nt")`,
    'lib @ git+https://example.org/lib.git@v1#subdirectory=py',
    'tool @ git+https://example.org/tool.git',
  ]);
  expect(found).toMatchObject({
    problems: [],
    repositories: ['https://example.org/simple'],
    extraIndexes: ['https://example.org/more'],
  });
});

test('options are never passed on, and each says so', async () => {
  const { lines, problems } = await detect({
    'requirements.txt':
      '--trusted-host example.org\n--target=/tmp/x\nrich==13 \\\n  --hash=sha256:00\nsix @ file:///gone/work',
  });
  expect(lines).toEqual(['shiny', 'rich==13', 'six']);
  expect(problems.map(({ severity, line }) => [severity, line])).toEqual([
    ['warning', undefined],
    ['warning', 1],
    ['warning', 2],
    ['warning', 5],
  ]);
});

test("pyproject.toml, with uv's sources and indexes", async () => {
  const found = await detect({
    'pyproject.toml': `[project]
requires-python = ">= 3.10, <4"
dependencies = ["shiny>=1", "pypandoc", "lib[fast]"]
optional-dependencies = { dev = ["pytest"] }
[tool.uv]
sources = { lib = { git = "https://example.org/lib", tag = "v1" } }
index = [{ url = "https://example.org/more" }]`,
  });
  expect(found).toMatchObject({
    problems: [],
    lines: ['shiny>=1', 'pypandoc', 'lib[fast] @ git+https://example.org/lib@v1'],
    runtimeConstraint: '>=3.10,<4',
    extraIndexes: ['https://example.org/more'],
    pandoc: true,
  });
});

test("Poetry's table", async () => {
  const found = await detect({
    'pyproject.toml': `[tool.poetry.dependencies]
python = "^3.10"
shiny = "^0.9.1"
rich = "*"
pandas = { version = "~2.1", extras = ["excel"], python = ">=3.11" }
extra = { version = "1.0", optional = true }`,
  });
  expect(found).toMatchObject({
    problems: [],
    lines: ['shiny>=0.9.1,<0.10', 'rich', 'pandas[excel]>=2.1,<2.2; python_version >= "3.11"'],
    runtimeConstraint: '>=3.10,<4',
  });
});

test('the config merges with the files and beats their versions, or stands alone', async () => {
  const files = (more: string) => ({
    'requirements.txt': 'scikit_learn==1.3\nnumpy==2.0',
    'shinydesk.yml': `dependencies: {${more} extra_packages: numpy, python: {packages: Scikit-Learn==1.5}}`,
  });
  expect((await detect(files(''))).lines).toEqual(['shiny', 'Scikit-Learn==1.5', 'numpy==2.0']);
  expect((await detect(files('auto_detect: false,'))).lines).toEqual([
    'shiny',
    'Scikit-Learn==1.5',
    'numpy',
  ]);
});

test("an author's own wheel moves with the manifest", async () => {
  const wheel = 'my wheels/own_lib-1.0-py3-none-any.whl';
  const { manifest, dir } = await detect({ [wheel]: '', 'requirements.txt': `./${wheel}` });
  const shipped = mapManifestPaths(manifest!, (file) => path.relative(dir, file));
  expect(JSON.stringify(shipped.apps)).not.toContain(pathToFileURL(dir).pathname);
  const moved = path.resolve('/opt/app', wheel);
  expect(
    mapManifestPaths(shipped, (file) => path.resolve('/opt/app', file)).apps[0]?.dependencies
      .packages[1],
  ).toEqual({
    name: 'own_lib',
    path: moved,
    requirement: `own_lib @ ${pathToFileURL(moved).href}`,
  });
});

test.each<[string, string, RegExp]>([
  ['requirements.txt', 'rich\nnumpy=1.26', /"numpy=1.26" is not a requirement/],
  ['requirements.txt', 'rich\nnumpy --target /tmp', /not a requirement/],
  ['requirements.txt', 'rich\nnumpy; __import__("os")', /not a requirement/],
  ['requirements.txt', 'rich\n-r gone.txt', /not found/],
  [
    'requirements.txt',
    'rich\ngit+https://me:word@example.org/a.git',
    /\.\.\.@example.* "name @ address"/,
  ],
  ['requirements.txt', 'rich\nlib @ https://${TOKEN}@example.org/a.zip', /variable/],
  ['pyproject.toml', '[project]\ndependencies = ["--pre"]', /not a requirement/],
  ['pyproject.toml', '[project]\nrequires-python = "new"', /range/],
  ['pyproject.toml', '[project]\ndependencies = [rich]', /Broken TOML/],
  [
    'shinydesk.yml',
    'dependencies:\n  python: {packages: "--index-url=https://example.org"}',
    /not a requirement/,
  ],
])('a fault in %s names the file, line and cause (%#)', async (name, text, message) => {
  const { problems, dir } = await detect({ [name]: text });
  expect(problems).toEqual([
    {
      severity: 'error',
      file: path.join(dir, name),
      line: 2,
      message: expect.stringMatching(message),
    },
  ]);
});

test('what is accepted holds no option, and reads back the same', () => {
  const piece = fc.constantFrom(
    ...'a b-c [x] [ ] >=1 ==2.* , ( ) ; @ https://example.org/a --pre -r os_name=="nt" and'.split(
      ' ',
    ),
    ' ',
    '\n',
  );
  let accepted = 0;
  fc.assert(
    fc.property(fc.constantFrom('a', '-'), fc.array(piece, { maxLength: 6 }), (start, pieces) => {
      const found = parseRequirement(start + pieces.join(''));
      if (!found) return;
      accepted++;
      expect(formatRequirement(found)).not.toMatch(/(?:^|\s)-|\n/);
      expect(parseRequirement(formatRequirement(found))).toEqual(found);
    }),
    { numRuns: 3000 },
  );
  expect(accepted).toBeGreaterThan(100);
});
