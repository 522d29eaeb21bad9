import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rPackageFiles } from '../../../../../e2e/runtimes/r-repository.js';
import type { Files } from '../../../../../e2e/support/files.js';
import { shinyPython } from '../../../../../e2e/support/python.js';
import '../../../../../e2e/support/seed.js';
import { tempFolder, testContext } from '../../../../../e2e/support/unit.js';
import type { RPackage } from '../../../../config/dependencies.js';
import type { Language } from '../../../../shared/states.js';
import { codeIn, usesOf } from './app-uses.js';
import { checkPruning } from './check.js';
import { planPruning, type Prunable } from './prune.js';
import { testModulesIn, withoutProse } from './python-mentions.js';
import { wordsInDatabase } from './r-database.js';
import { filesBelow } from './survey.js';

const { signal } = new AbortController();
const ARCHIVE = '!<arch>\n';

const empty = (names: string): Files =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, '']));
const listing = (dir: string) =>
  filesBelow(dir)
    .map(({ inner }) => inner)
    .sort();

function appOf(language: Language, code: string, packages: RPackage[] = []): Prunable {
  const list = { language: 'r' as const, packages, repositories: [], pandoc: false };
  return { language, code: [code], dependencies: [list] };
}

/** The files that pruning takes out of a bundle. */
async function prunedFrom(dir: string, app: Prunable): Promise<string[]> {
  const before = listing(dir);
  const pruning = planPruning(app, dir);
  await pruning.apply(signal);
  await pruning.finish();
  return before.filter((name) => !fs.existsSync(path.join(dir, name)));
}

const installed = (name: string, more = ''): Files => ({
  [`library/${name}/DESCRIPTION`]: `Package: ${name}\nVersion: 1.0\n${more}`,
  [`library/${name}/Meta/package.rds`]: '',
});

const R_GONE = {
  always: {
    ...empty(`runtime/tests/a.R runtime/library/stats/tests/a.R library/pkg/tinytest/a.R
      library/pkg/libs/pkg.so.dSYM/Contents/Info.plist`),
    'library/pkg/libs/x64/pkg.pdb': 'Microsoft C/C++ MSF 7.00',
  },
  help: empty(`runtime/doc/manual/R-intro.pdf runtime/doc/html/NEWS.html library/pkg/doc/intro.html
    runtime/library/stats/help/stats.rdb library/pkg/help/figures/a.png library/pkg/html/R.css`),
  compiling: {
    ...empty('runtime/include/R.h library/pkg/include/pkg/a.hpp'),
    ...installed('headers'),
    'library/pkg/lib/libpkg.a': ARCHIVE,
  },
};
const R_BUNDLE: Files = {
  ...R_GONE.always,
  ...R_GONE.help,
  ...R_GONE.compiling,
  ...installed('pkg', 'Imports: both\nLinkingTo: headers, both\n'),
  ...installed('both'),
  ...empty(`runtime/doc/COPYING runtime/doc/CRAN_mirrors.csv library/headers/LICENSE
    library/pkg/NEWS.md library/pkg/tests/data/licence.txt library/pkg/www/tests/page.html
    library/pkg/html/template.html library/pkg/include/footer.html library/pkg/doc/GPL-2
    library/tinytest/DESCRIPTION library/pkg/extdata/protein.pdb library/pkg/extdata/parts.lib`),
};

test.for<[string, (keyof typeof R_GONE)[]]>([
  ['helpText("a"); input$help(); x <- "Is it?"', ['always', 'help', 'compiling']],
  ['Rcpp::sourceCpp("fast.cpp")', ['always', 'help']],
  ['tools::Rd2HTML(utils:::.getHelpFile(topic))', ['always', 'compiling']],
  ['do.call("help", list(input$topic))', ['always', 'compiling']],
])('an R app with %s loses %s', async ([code, gone]) => {
  expect(await prunedFrom(tempFolder(R_BUNDLE), appOf('r', code, [{ name: 'pkg' }]))).toEqual(
    gone.flatMap((kind) => Object.keys(R_GONE[kind])).sort(),
  );
});

test("an installed R package's own code keeps what it reads, and tells that it compiles", async () => {
  const source = (name: string, code: string) =>
    tempFolder(rPackageFiles({ name, code, files: empty('inst/doc/a.txt inst/include/a.h') }));
  const dir = tempFolder(empty('library/plain/doc/a.txt library/plain/include/a.h'));
  const install = (...folders: string[]) =>
    execFileSync('R', ['CMD', 'INSTALL', '--no-test-load', '-l', `${dir}/library`, ...folders], {
      stdio: 'ignore',
    });
  const ours = (names: string[]) => names.filter((name) => /\/a\.\w+$/.test(name));
  install(source('reader', 'f <- function() system.file("doc", "a.txt", package = "reader")'));
  expect(ours(await prunedFrom(dir, appOf('r', '')))).toEqual([
    'library/plain/doc/a.txt',
    'library/plain/include/a.h',
    'library/reader/include/a.h',
  ]);
  install(source('maker', 'f <- function(file) Rcpp::sourceCpp(file)'));
  expect(ours(await prunedFrom(dir, appOf('r', '')))).toEqual(['library/maker/doc/a.txt']);
}, 60_000);

const PYTHON_GONE: Files = {
  ...empty(`library/plain/tests/test_a.py library/plain/tests/data/a.csv library/plain/include/a.h
    library/plain/testing/tests/test_a.py library/samples/tests/test_a.py runtime/include/Python.h
    library/plain/__pycache__/a.cpython-313.opt-2.pyc runtime/Lib/test/test_os.py
    runtime/lib/python3.13/unittest/test/test_case.py`),
  'library/plain/tests/test_b.py': 'import plain.testing.tests',
  'library/plain/fast.c': '/* Generated by Cython 3.0 */',
  'runtime/libs/python313.lib': ARCHIVE,
};
const PYTHON_BUNDLE: Files = {
  ...PYTHON_GONE,
  ...empty(`library/plain/testing/__init__.py library/plain/_testing/a.py library/plain/kernel.c
    library/plain/tests/LICENSE library/plain/include/read.h runtime/include/pyconfig.h
    library/statistics/tests/anova.py library/samples/tests/data/a.csv library/own/tests/test_a.py
    library/helper/test/test_a.py library/lazy/tests/test_a.py library/star/tests/test_a.py`),
  'library/plain/__init__.py': '"""See plain.tests."""\n# from . import tests\nopen("read.h")',
  'library/plain/conftest.py': 'from plain.tests import a',
  'library/own/core/a.py': 'def f():\n    from .. import (\n        b,\n        tests,\n    )',
  'library/own/tests/__init__.py': 'import helper.test',
  'library/lazy/__init__.py': 'importlib.import_module(".tests", __name__)',
  'library/star/__init__.py': '__all__ = ["a", "tests"]',
  'library/samples/__init__.py': 'DATA = os.path.join(os.path.dirname(__file__), "tests", "data")',
};

test.for<[string, RegExp]>([
  ['import plain\nfrom plain import testing', /^$/],
  ['from plain.tests.test_a import sample', /plain\/(testing\/)?tests/],
  ['import plain as p\np.tests.test_a.run()', /plain\/(testing\/)?tests/],
  [
    'import plain\nread(Path(plain.__file__).parent / "tests" / "data")',
    /plain\/(testing\/)?tests/,
  ],
  ['from test import support', /Lib\/test/],
  ['subprocess.run(["gcc", "-I", plain.get_include()])', /\.(h|c|lib)$/],
])('a Python app with %j keeps %s', async ([code, kept]) => {
  expect(await prunedFrom(tempFolder(PYTHON_BUNDLE), appOf('python', code))).toEqual(
    Object.keys(PYTHON_GONE)
      .filter((name) => !kept.test(name))
      .sort(),
  );
});

test('a package that compiles at run time keeps the headers of all', async () => {
  const dir = tempFolder(empty('library/numba/a.py library/plain/include/a.h'));
  expect(await prunedFrom(dir, appOf('python', ''))).toEqual([]);
});

test.skipIf(process.platform === 'win32')('no link is left leading nowhere', async () => {
  const dir = tempFolder(empty('runtime/include/R.h library/pkg/doc/a.js library/pkg/www/b.js'));
  fs.symlinkSync('include', path.join(dir, 'runtime/Headers'));
  fs.symlinkSync('../doc/a.js', path.join(dir, 'library/pkg/www/a.js'));
  await prunedFrom(dir, appOf('r', ''));
  expect(listing(dir)).toEqual(['doc/a', 'www/a', 'www/b'].map((one) => `library/pkg/${one}.js`));
});

test('all is put back for a package that pruning breaks, and not for one that is broken anyway', async () => {
  const dir = tempFolder({
    'library/sly/__init__.py': '__import__("sly.te" + "sts.test_a")',
    'library/sly/tests/test_a.py': '',
    'library/broken.py': 'raise OSError',
  });
  const whole = listing(dir);
  const { context, logged } = testContext();
  const env = { ...process.env, PYTHONPATH: path.join(dir, 'library') };
  async function staysPruned(code: string) {
    const app = appOf('python', code);
    const pruning = planPruning(app, dir);
    await pruning.apply(signal);
    const result = await checkPruning(
      app,
      pruning,
      { executable: await shinyPython(), env },
      context,
    );
    await pruning.finish();
    return result;
  }
  expect(await staysPruned('import broken, sly, own_module')).toBe(false);
  expect(listing(dir)).toEqual(whole);
  expect(logged.join()).toMatch(/as sly would.*python\.prune/);
  expect(await staysPruned('import broken')).toBe(true);
  expect(listing(dir)).toHaveLength(whole.length - 1);
}, 60_000);

test("an edit of the app changes a bundle's cache key only if it bears on pruning", () => {
  const usesIn = (content: string | Buffer) => {
    const root = tempFolder({ 'app.py': content, 'old.py': 'import b.tests' });
    return usesOf('python', codeIn('python', { root, exclude: ['old.py'] }));
  };
  expect(usesIn('import a')).toEqual(usesIn('import b\nprint(1)'));
  for (const encoding of ['utf8', 'utf16le'] as const) {
    const { named } = usesIn(Buffer.from('\uFEFFimport test\r\nimport a.tests\r\n', encoding));
    expect(named).toEqual(['a.tests', 'test']);
  }
});

test('any bytes can be read as code', () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.string(), (bytes, text) => {
      expect(wordsInDatabase(Buffer.from(bytes)) ?? []).toEqual([]);
      expect(testModulesIn(withoutProse(`from . import tests\n${text}`), ['a'])).toContain(
        'a.tests',
      );
    }),
  );
});
