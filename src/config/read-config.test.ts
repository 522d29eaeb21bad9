import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { writeFiles } from '../../e2e/support/files.js';
import { tempFolder } from '../../e2e/support/unit.js';
import { allKeys } from './all-keys.js';
import type { Problem } from './problem.js';
import { readConfigFile } from './read-config.js';

function read(content: string | Uint8Array, dir = path.join(tempFolder(), 'My App')) {
  const problems: Problem[] = [];
  writeFiles(dir, { '_shinyelectron.yml': content });
  return { ...readConfigFile(dir, problems), problems };
}

function clean(content: string | Uint8Array) {
  const { config, problems } = read(content);
  expect(problems).toEqual([]);
  return config;
}

const problem = (severity: string, line: number, message: RegExp) => ({
  severity,
  line,
  file: expect.stringContaining('_shinyelectron.yml'),
  message: expect.stringMatching(message),
});

describe('reads what the author meant', () => {
  test.each(['', '# nothing\n', '---\n', '[]\n', 'app:\ntray: []\nicon: ""\n---\n'])(
    '%j gives the defaults',
    (text) => {
      expect(clean(text)).toMatchObject({
        app: { name: 'My App', slug: 'my-app', version: '1.0.0' },
        build: { runtime_strategy: 'shinylive' },
        window: { width: 1200, height: 800 },
        icon: null,
      });
    },
  );

  test("as R's write_yaml writes it", () => {
    const config = clean(`app:
  description: ~
  copyright: .na.character
window:
  width: 1000.0
tray:
  enabled: yes
  minimize_to_tray: no
  close_to_tray: TRUE
lifecycle:
  startup_timeout: 1.0e+05
container:
  volumes: []
  env: []
dependencies:
  extra_packages: []
  r:
    packages: dplyr
    repos:
      CRAN: https://example.org/cran
`);
    expect(config).toMatchObject({
      app: { description: null, copyright: null },
      window: { width: 1000 },
      tray: { enabled: true, minimize_to_tray: false, close_to_tray: true },
      lifecycle: { startup_timeout: 100_000 },
      container: { volumes: [], env: {} },
      dependencies: { r: { packages: ['dplyr'], repos: ['https://example.org/cran'] } },
    });
  });

  test('unquoted versions, names, ids and colours stay text', () => {
    const config = clean(`app: {version: 1.10, name: no}
dependencies: {python: {version: 3.10}}
permissions: {usb: 0403:6001}
splash:
  background: #1f6feb
  text_color: 001122
  text: ""`);
    expect(config).toMatchObject({
      app: { version: '1.10', name: 'no' },
      dependencies: { python: { version: '3.10' } },
      permissions: { usb: ['0403:6001'] },
      splash: { background: '#1f6feb', text_color: '#001122', text: '' },
    });
  });

  test.each([
    ['10s', 10_000],
    ['1.5 s', 1500],
    ['2min', 120_000],
    ['2500ms', 2500],
    ['30_000', 30_000],
  ])('the duration %s', (typed, ms) => {
    expect(clean(`lifecycle: {startup_timeout: ${typed}}`).lifecycle.startup_timeout).toBe(ms);
  });

  test.each([
    Buffer.from('\uFEFFapp:\r\n  name: Café\r\n', 'utf16le'),
    Buffer.from('app:\r\n  name: Café\r\n', 'latin1'),
    '```yaml\napp:\n\u00A0\u00A0name:\u00A0Café\n```\n',
  ])('as editors save it and as pages paste it (%#)', (content) => {
    expect(clean(content).app.name).toBe('Café');
  });

  test('each form of author, volumes and env has one shape', () => {
    const asText = clean(`app: {author: "Lab (North) <lab@example.org> (https://example.org)"}
container: {volumes: ['C:\\data:/data:ro', ./out:/out], env: [A=b=c, N=1.10]}`);
    const asMaps =
      clean(`app: {author: {name: Lab (North), email: lab@example.org, url: "https://example.org"}}
container: {volumes: {'C:\\data': /data:ro, ./out: /out}, env: {A: b=c, N: 1.10}}`);
    expect(asMaps).toEqual(asText);
    expect(asText.app.author).toEqual({
      name: 'Lab (North)',
      email: 'lab@example.org',
      url: 'https://example.org',
    });
    expect(asText.container).toMatchObject({
      volumes: [
        { host: 'C:\\data', container: '/data', readOnly: true },
        { host: './out', container: '/out', readOnly: false },
      ],
      env: { A: 'b=c', N: '1.10' },
    });
  });

  test('older spellings, retired keys, anchors and merges', () => {
    const config = clean(`x-look: &look {background: navy}
app: {log_level: debug}
build: {type: py-shinylive}
r: {version: 4.4.1}
nodejs: {version: 22, auto_install: yes}
lifecycle: {port_retry_count: 3}
dependencies: {python: {lib_path: x}}
preloader: *look
splash: {<<: *look, text: Hi}`);
    expect(config).toMatchObject({
      logging: { log_level: 'debug' },
      build: { type: 'py-shiny', runtime_strategy: 'shinylive' },
      dependencies: { r: { version: '4.4.1' } },
      preloader: { background: 'navy' },
      splash: { background: 'navy', text: 'Hi' },
    });
  });
});

describe('warns and goes on', () => {
  test.each([
    ['window:\n  widht: 900', 2, /window\.widht .* Did you mean window\.width\?/],
    ['runtime_strategy: system', 1, /Did you mean build\.runtime_strategy\?/],
    ['build:\n  strategy: system', 2, /Did you mean build\.runtime_strategy\?/],
    ['app:\n  author:\n    emial: a@example.org', 3, /Did you mean app\.author\.email\?/],
    [
      'permissions:\n  filesystem: [xdg-documents, home]',
      2,
      /filesystem\[1\] opens the whole home/,
    ],
    ['__proto__: {polluted: 1}', 1, /unknown key/],
    ['app: {log_level: debug}\nlogging: {log_level: warn}', 1, /app\.log_level is ignored/],
    ['app:\n  log_level: loud', 2, /^app\.log_level must be one of/],
    [
      'updates: {enabled: yes, provider: generic,\n  generic: {url: "http://example.org/"}}',
      2,
      /plain http/,
    ],
  ])('%j', (text, line, message) => {
    expect(read(text).problems).toEqual([problem('warning', line, message)]);
  });

  test('a bad cosmetic value takes its default and counts as unstated', () => {
    const { config, problems, stated } = read(
      'window: {width: 20, height: 600}\nsplash: {text_color: "red; background: url(x)", duration: soon}',
    );
    expect(problems.map(({ severity }) => severity)).toEqual(['warning', 'warning', 'warning']);
    expect(config).toMatchObject({
      window: { width: 1200, height: 600 },
      splash: { text_color: '#333333', duration: 1500 },
    });
    expect([...stated]).toEqual(['window.height']);
  });

  test('a Flatpak needs no feed', () => {
    clean('updates: {enabled: yes}\nbuild: {targets: flatpak}');
  });

  test('a feed on loopback may be plain http', () => {
    clean('updates: {enabled: yes, provider: generic, generic: {url: "http://127.0.0.1:8000/"}}');
  });
});

describe('refuses with file, line and key', () => {
  test.each([
    ['server:\n  port: 70000', 2, /server\.port .* 1 to 65535, not "70000"/],
    ['lifecycle:\n  startup_timeout: 10', 2, /startup_timeout .* such as 10s/],
    ['app:\n  homepage: javascript:alert(1)', 2, /app\.homepage/],
    ['menu:\n  help_url: file:///etc/passwd', 2, /menu\.help_url/],
    ['app:\n  slug: ../up', 2, /app\.slug .* Try "up"/],
    ['build:\n  platforms:\n    - linux\n    - amiga', 4, /build\.platforms\[1\] .* "amiga"/],
    ['tray: true', 1, /tray must hold keys/],
    ['permissions:\n  filesystem: ~/../other', 2, /permissions\.filesystem/],
    ['permissions:\n  devices: all', 2, /permissions\.devices/],
    ['flatpak:\n  finish_args: ["--a\\n[Context]"]', 2, /flatpak\.finish_args\[0\]/],
    ['flatpak:\n  gpg_key: --homedir=x', 2, /flatpak\.gpg_key/],
    ['dependencies:\n  system_packages: [-oDebug=1]', 2, /system_packages/],
    ['container:\n  base_image: "a\\nRUN b"', 2, /container\.base_image/],
    ['desktop:\n  allowed_origins: https://*.example.org', 2, /allowed_origins/],
    ['desktop:\n  env:\n    SHINYDESK_HOST: 0.0.0.0', 3, /is reserved/],
    [
      `dependencies:\n  r:\n    download: {url: "http://example.org/r.tgz", sha256: ${'a'.repeat(64)}}`,
      3,
      /https/,
    ],
    ['updates:\n  enabled: true\n  provider: s3', 1, /updates\.s3\.bucket is needed/],
    ['installer:\n  allow_to_change_installation_directory: true', 2, /one_click/],
    ['apps:\n  - id: a\n    name: A', 2, /apps\[0\]\.path is missing/],
    ['app:\n\tname: x', 2, /Indent with spaces/],
    ['app:\n  name: a: b', 2, /Broken YAML at "name: a: b"/],
    ['icon: "C:\\Users\\me.png"', 1, /forward slashes/],
    ['app: {}\nwindow: {}\napp: {}', 3, /"app" is already set on line 1/],
    ['app:\n  exclude: *.csv', 2, /put it in quotes/],
    ['app:\n  name: !expr Sys.time()', 2, /R code/],
    ['app: &a {name: *a}', 1, /alias/],
    [`a: ${'['.repeat(500_000)}`, 1, /nested over 32 deep/],
    ['- a\n'.repeat(200_000), 20_001, /over 20000 values/],
  ])('case %#', (text, line, message) => {
    expect(read(text).problems).toEqual([problem('error', line, message)]);
  });

  test('aliases that explode', () => {
    const levels = Array.from(
      { length: 20 },
      (_, n) => `l${n + 1}: &l${n + 1} [${`*l${n}, `.repeat(9)}]`,
    );
    expect(read(['l0: &l0 x', ...levels].join('\n')).problems).toMatchObject([
      { severity: 'error', message: expect.stringMatching(/aliases/) },
    ]);
  });

  test('a file over 1 MB, but not one of exactly that size', () => {
    clean('#'.repeat(2 ** 20));
    expect(read('#'.repeat(2 ** 20 + 1)).problems).toMatchObject([
      { severity: 'error', message: expect.stringMatching(/1 MB/) },
    ]);
  });

  test('both config names at once', () => {
    const { problems } = read('', tempFolder({ 'shinydesk.yml': '' }));
    expect(problems).toMatchObject([
      { severity: 'error', message: expect.stringMatching(/^Both/) },
    ]);
  });
});

describe('properties', () => {
  test('any value under any key gives a whole config, and problems with a line', () => {
    const dir = tempFolder();
    const keys = [
      ...allKeys().map(([key]) => key.replace('[]', '')),
      'app',
      'apps',
      'r',
      'logging',
      'nodejs',
      'app.log_dir',
    ];
    fc.assert(
      fc.property(fc.constantFrom(...keys), fc.jsonValue({ maxDepth: 2 }), (key, value) => {
        const tree = key
          .split('.')
          .reduceRight<unknown>((inner, name) => ({ [name]: inner }), value);
        const { config, problems } = read(stringify(tree), dir);
        expect(config.window.width).toBeGreaterThanOrEqual(100);
        for (const { line } of problems) expect(line).toBeGreaterThan(0);
      }),
      { numRuns: 300 },
    );
  });

  test('no soup of YAML syntax makes it throw', () => {
    const dir = tempFolder();
    const piece = fc.constantFrom(
      ...'app apps name r << &a *a : - ? [ ] { } , " | # ~ !!x --- \t'.split(' '),
      ' ',
      ': ',
      '\n',
      '\n  ',
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 25, size: 'max' }), (pieces) => {
        expect(read(pieces.join(''), dir).config.app.slug).not.toBe('');
      }),
      { numRuns: 300 },
    );
  });
});
