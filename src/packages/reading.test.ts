import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePackageIndex, requirementsOf } from '../project/needs/description.js';
import { adviceOf } from '../shared/failure.js';
import { wordsOf } from '../shared/messages.js';
import { parseIni } from '../system/ini.js';
import { diagnose, installFailed } from './failures.js';
import { culpritOf, progressOf } from './python/output.js';
import { newestWheel } from './python/wheel-program.js';
import { linuxBuildOf, repositoriesFor } from './r/repositories.js';
import { addressesOf } from './r/repository-index.js';

const word = fc.stringMatching(/^[A-Za-z][A-Za-z\d.]{1,8}$/);
const lineEnd = fc.constantFrom('\n', '\r\n');

test('a package list reads the same however it is folded', () => {
  fc.assert(
    fc.property(
      fc.array(word),
      lineEnd,
      fc.constantFrom(' ', '\t', '    '),
      (names, end, indent) => {
        const imports = names
          .map((name) => `${name} (>=${end}${indent}1.2-3)`)
          .join(`,${end}${indent}`);
        const entry = `Package: p${end}Imports: ${imports}${end}`;
        const entries = parsePackageIndex(`\uFEFF${entry}${end}${entry}`);
        expect(entries).toHaveLength(2);
        expect(requirementsOf(entries[1]!)).toEqual(
          names.map((name) => ({ name, minimumVersion: '1.2-3' })),
        );
      },
    ),
  );
});

test("pip's settings may run over several lines", () => {
  fc.assert(
    fc.property(fc.array(word), lineEnd, (hosts, end) => {
      const urls = hosts.map((host) => `https://${host}/simple`);
      const lines = [
        '[global]',
        '; note',
        'Extra_Index_Url =',
        ...urls.map((url) => `  ${url}`),
        'cert: c',
      ];
      expect(Object.fromEntries(parseIni(lines.join(end)).get('global')!)).toEqual({
        'extra-index-url': urls.join(' '),
        cert: 'c',
      });
    }),
  );
});

test.each([
  ['x86_64-w64-mingw32', 'bin/p_1.0.zip'],
  ['aarch64-apple-darwin20', 'bin/p_1.0.tgz'],
])('on %s, a binary beats a newer source that needs a compiler', (platform, binary) => {
  const indexes = [
    { url: 'bin', isBinary: true, packages: [{ package: 'p', version: '1.0' }] },
    {
      url: 'src',
      isBinary: false,
      packages: [{ package: 'p', version: '1.1', needscompilation: 'yes' }],
    },
  ];
  const r = { version: '4.4.1', platform };
  expect(addressesOf({ name: 'p' }, indexes, r)).toEqual([binary, 'src/p_1.1.tar.gz']);
  expect(addressesOf({ name: 'p', minimumVersion: '1.1' }, indexes, r)).toEqual([
    'src/p_1.1.tar.gz',
  ]);
});

test("on Linux, CRAN is preceded by binaries for the distribution, and an author's own is left alone", () => {
  const r = { platform: 'x86_64-pc-linux-gnu', facts: {} };
  expect(linuxBuildOf(r, false, 'ID=linuxmint\nUBUNTU_CODENAME=noble\n')).toBe('noble');
  expect(linuxBuildOf(r, false, 'ID="rocky"\nVERSION_ID="9.4"\n')).toBe('rhel9');
  expect(linuxBuildOf(r, false, 'ID=arch\n')).toBe('manylinux_2_28');
  expect(linuxBuildOf(r, true, 'ID=arch\n')).toBe('manylinux_2_28');
  expect(
    linuxBuildOf({ platform: 'x86_64-conda-linux-gnu' }, false, 'UBUNTU_CODENAME=noble'),
  ).toBeUndefined();
  expect(repositoriesFor([], [], r, 'noble')).toEqual([
    'https://packagemanager.posit.co/cran/__linux__/noble/latest',
    'https://cloud.r-project.org',
  ]);
  expect(repositoriesFor(['https://p3m.dev/cran/2025-01-02'], [], r, 'noble')[0]).toBe(
    'https://p3m.dev/cran/__linux__/noble/2025-01-02',
  );
  const locked = ['https://p3m.dev/cran/__linux__/jammy/2025-01-02'];
  const sources = 'https://p3m.dev/cran/2025-01-02';
  expect(repositoriesFor(locked, [], r, 'rhel9')).toEqual([
    'https://p3m.dev/cran/__linux__/rhel9/2025-01-02',
    sources,
  ]);
  expect(repositoriesFor(locked, [], r, undefined)).toEqual([sources]);
  expect(repositoriesFor(['https://cran.invalid/'], [], r, 'noble')).toEqual([
    'https://cran.invalid',
  ]);
});

test('the newest released wheel for a platform is taken', () => {
  const link = (version: string, tag: string, more = '') =>
    `<a data-requires-python=">=3.8" href="/f/t-${version}-py3-none-${tag}.whl" ${more}>t</a>`;
  const page = [
    link('1.9', 'win_amd64'),
    link('1.10', 'win_amd64'),
    link('2.0rc1', 'win_amd64'),
    link('3.0', 'win_amd64', 'data-yanked=""'),
    link('1.0', 'macosx_11_0_arm64'),
    link('1.0', 'manylinux_2_17_aarch64'),
  ].join('\n');
  const pick = (platform: NodeJS.Platform, arch: string) =>
    newestWheel(page, 'https://index.invalid/t/', { platform, arch })?.url;
  expect(pick('win32', 'arm64')).toContain('t-1.10-');
  expect(pick('darwin', 'arm64')).toContain('macosx');
  expect(pick('linux', 'arm64')).toContain('aarch64');
  expect(pick('linux', 'x64')).toBeUndefined();
});

test.each([
  ['sh: 1: make: not found', { kind: 'no-compiler' }],
  ['error: Microsoft Visual C++ 14.0 or greater is required.', { kind: 'no-compiler' }],
  ['xcrun: error: invalid active developer path', { kind: 'no-compiler' }],
  [
    'libudunits2.so.0: cannot open shared object file',
    { kind: 'system-library', file: 'libudunits2.so.0' },
  ],
  ['Error: pg_config executable not found.', { kind: 'system-library', file: 'pg_config' }],
  ['OSError: [Errno 28] No space left on device', { kind: 'disk-full' }],
  ["namespace 'dep' 1.0 is being loaded, but >= 2.0 is required", { kind: 'conflict' }],
  ['invalid peer certificate: UnknownIssuer', { kind: 'certificate' }],
])('%s', (output, cause) => expect(diagnose(output)).toEqual(cause));

test('the advice fits the platform, and the blame the package', () => {
  const advice = (platform: NodeJS.Platform) =>
    adviceOf(installFailed('r', 'p', { kind: 'no-compiler' }, '', platform).failure);
  const blamed = (output: string, ...asked: string[]) => wordsOf(culpritOf(output, asked));
  expect(blamed('', ...'abcdef'.split(''))).toBe('The packages a, b, c, d and 2 more');
  expect(advice('win32')).toContain('Rtools');
  expect(advice('darwin')).toContain('xcode-select');
  expect(advice('linux')).toContain('r-base-dev');
  expect(blamed('× Failed to build `psycopg2==2.9.9`', 'app-db')).toBe('The package psycopg2');
  expect(
    blamed('Collecting a\nCollecting b (from a)\n error: subprocess-exited-with-error', 'a'),
  ).toBe('The package b');
  expect(progressOf('Resolved 3 packages\nDownloading numpy (15.9MiB)\n')).toBe(
    'Downloading numpy',
  );
});
