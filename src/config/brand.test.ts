import path from 'node:path';
import { expect, test } from 'vitest';
import type { Files } from '../../e2e/support/files.js';
import { tempFolder } from '../../e2e/support/unit.js';
import { readBrand } from './brand.js';
import type { Problem } from './problem.js';

function read(files: Files) {
  const dir = tempFolder(files);
  const problems: Problem[] = [];
  return { dir, problems, brand: readBrand(dir, problems) };
}

test('palette names, names of roles and CSS names resolve', () => {
  const { brand, problems, dir } = read({
    'logo.svg': '',
    '_brand.yml': `color:
  palette: {blue: "#447099", accent: blue, white: white}
  primary: accent
  foreground: primary
  background: white
logo: logo.svg
typography: {base: Open Sans}`,
  });
  expect(problems).toEqual([]);
  expect(brand).toEqual({
    light: {
      background: 'white',
      foreground: '#447099',
      primary: '#447099',
      logo: path.join(dir, 'logo.svg'),
    },
    dark: null,
    fontFamily: 'Open Sans',
    fontFiles: [],
  });
});

test('light and dark variants, named logos and font files, from a brand folder', () => {
  const { brand, problems, dir } = read({
    'brand/day.png': '',
    'brand/night.png': '',
    'brand/a.woff2': '',
    'brand/_brand.yml': `color:
  palette: {ink: "#111"}
  background: {light: "#fff", dark: ink}
  primary: teal
logo:
  images: {day: {path: day.png, alt: Sun}}
  medium: {light: day, dark: {path: night.png}}
typography:
  base: {family: Inter}
  fonts:
    - {family: Other, source: google}
    - family: Inter
      source: file
      files:
        - {path: a.woff2, weight: semi-bold, style: italic}
        - {path: a.woff2, weight: 100..900}
        - {path: "https://example.org/b.woff2"}`,
  });
  const inBrand = (name: string) => path.join(dir, 'brand', name);
  expect(problems).toEqual([]);
  expect(brand.light).toMatchObject({
    background: '#fff',
    primary: 'teal',
    logo: inBrand('day.png'),
  });
  expect(brand.dark).toMatchObject({
    background: '#111',
    primary: 'teal',
    logo: inBrand('night.png'),
  });
  expect(brand.fontFiles).toEqual([
    { path: inBrand('a.woff2'), weight: '600', style: 'italic' },
    { path: inBrand('a.woff2'), weight: '100 900', style: 'normal' },
  ]);
});

test.each([
  'color: {palette: {a: b, b: a}, background: a}',
  'color: {background: "red;}body{display:none"}',
  'typography: {base: "x;}</style>"}',
  'logo: absent.png',
  'logo: _brand.yml',
  'logo: https://example.org/logo.png',
  'color: [',
])('%s only warns, and none of it is used', (text) => {
  const { brand, problems } = read({ '_brand.yml': text });
  expect(problems[0]).toMatchObject({ severity: 'warning', line: 1 });
  expect(brand).toEqual(read({}).brand);
});
