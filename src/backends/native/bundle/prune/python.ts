import fs from 'node:fs';
import path from 'node:path';
import { bundleLayout } from '../../../../interpreters/download/layout.js';
import { isFile, namesIn } from '../../../../system/files.js';
import {
  hasPathToTests,
  importsOf,
  nativeFilesIn,
  testModulesIn,
  withoutProse,
} from './python-mentions.js';
import { ACTIVITIES, words } from './rules.js';
import { filesBelow, type BundleFile, type PrunedLanguage, type Survey } from './survey.js';

const STANDARD_LIBRARY = /^lib\/(python3[^/]*\/)?/i;
const SUITE = /^(?:[^/]+\/)*?(tests?|idle_test)(?=\/)/;
const TEST_FILE = /(^|\/)(test[^/]*|[^/]*_tests?|conftest)\.py$/;
const CODE = /\.pyi?$|\.pth$|\/entry_points\.txt$/;
const WORTH_READING = /\btests?\b|\.(h|hh|hpp|cuh|inc|c|cpp|a|lib)["']/;

/** Stands for all the suites of a package, in `Uses.named`. */
const allSuitesOf = (module: string) => `${module.split('.')[0]}/*`;

export const python: PrunedLanguage = {
  codeFiles: /\.(py|pyw|pyx|qmd)$/i,
  namedIn: (code) => [
    ...testModulesIn(code),
    ...nativeFilesIn(code),
    ...(hasPathToTests(code) ? packagesNamedIn(code).map(allSuitesOf) : []),
  ],
  toLoad: (code) => code.flatMap((one) => importsOf(withoutProse(one)).modules),
  loadScript: 'try-loading.py',
  survey(dir, app): Survey {
    const { runtime, library } = bundleLayout(dir);
    const files = [
      ...filesBelow(runtime).map((one): BundleFile => ({ ...one, area: 'runtime', owner: '' })),
      ...filesBelow(library).map((one): BundleFile => ({
        ...one,
        area: 'packages',
        owner: one.inner.split('/')[0]!,
      })),
    ];
    const compilers = words(ACTIVITIES.python.compiling!.packages);
    const compiles = namesIn(library).some((name) => compilers.includes(name));
    const { named, withData, unusedSuites } = readPackages(files, app.named);
    return {
      files,
      activities: new Set([...app.activities, ...(compiles ? (['compiling'] as const) : [])]),
      isNamed({ owner, inner }) {
        const name = path.posix.basename(inner);
        return named.has(name) || named.has(`${owner}/${name}`);
      },
      isUnused: (one) =>
        unusedSuites.has(suiteOf(one)) && (!withData.has(one.owner) || /\.pyc?$/.test(one.inner)),
    };
  },
};

/** Those that it imports, or names in quotes as `importlib.resources` takes them. */
const packagesNamedIn = (code: string) => [
  ...importsOf(code).modules,
  ...[...code.matchAll(/(?:files|resource_\w+|get_data)\(\s*["']([\w.]+)/g)].map(
    ([, name]) => name!,
  ),
];

/** The full name of the outermost package of tests that a file lies in, or ''. */
function suiteOf({ area, inner }: BundleFile): string {
  if (area === 'runtime' && !STANDARD_LIBRARY.test(inner)) return '';
  const importable =
    area === 'runtime'
      ? inner.replace(STANDARD_LIBRARY, '').replace(/^site-packages\//, '')
      : inner;
  return SUITE.exec(importable)?.[0].replaceAll('/', '.') ?? '';
}

/** Follows the imports of the app, of the packages, and then of each suite that has to stay. */
function readPackages(files: BundleFile[], namedByApp: string[]) {
  const named = new Set(namedByApp);
  const withData = new Set<string>();
  // A folder of that name with no test in it holds something else, such as statistical tests.
  const unusedSuites = new Set(files.filter(({ inner }) => TEST_FILE.test(inner)).map(suiteOf));
  unusedSuites.delete('');
  // Only pytest loads conftest.py. The standard library imports its tests only for its tests.
  let unread = files.filter(
    ({ area, inner, file }) =>
      area === 'packages' && CODE.test(inner) && !inner.endsWith('conftest.py') && isFile(file),
  );

  const keepNamedSuites = () => {
    for (const suite of unusedSuites) {
      const isImported = [...named].some((name) => `${name}.`.startsWith(`${suite}.`));
      if (isImported || named.has(allSuitesOf(suite))) unusedSuites.delete(suite);
    }
  };
  for (;;) {
    keepNamedSuites();
    const kept = unread.filter((one) => !unusedSuites.has(suiteOf(one)));
    if (kept.length === 0) return { named, withData, unusedSuites };
    unread = unread.filter((one) => unusedSuites.has(suiteOf(one)));
    for (const { file, inner, owner } of kept) {
      const text = fs.readFileSync(file, 'latin1');
      if (!WORTH_READING.test(text)) continue;
      const code = withoutProse(text);
      for (const name of testModulesIn(code, inner.split('/').slice(0, -1))) named.add(name);
      for (const name of nativeFilesIn(code)) named.add(`${owner}/${name}`);
      if (hasPathToTests(code)) withData.add(owner);
    }
  }
}
