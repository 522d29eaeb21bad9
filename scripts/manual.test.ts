import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { root } from './project.js';

const WORD_LIMIT = 12_000;
const FOR_MAINTAINERS = /^(CONTRIBUTING|docs\/(architecture|benchmarks|internals\/.*))\.md$/;

const filesIn = (folder: string) =>
  fs
    .readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' })
    .map((name) => path.posix.join(folder, name.replaceAll(path.sep, '/')));
const read = (file: string) => fs.readFileSync(path.join(root, file), 'utf8');
const proseOf = (page: string) => read(page).replaceAll(/^```.*?^```/gms, '');

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...filesIn('docs').filter((file) => file.endsWith('.md')),
];

/** As GitHub makes them from the headings. */
const anchorsOf = (page: string) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replaceAll(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const links = pages.flatMap((page) =>
  [...proseOf(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, to, anchor]) => ({
    page,
    file: to ? path.posix.join(path.posix.dirname(page), to) : page,
    anchor,
  })),
);

test('each link leads to a file and a heading that exist', () => {
  const broken = links.filter(
    ({ file, anchor }) =>
      !fs.existsSync(path.join(root, file)) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('each page and picture is linked from another page', () => {
  const linked = new Set(links.filter(({ page, file }) => page !== file).map(({ file }) => file));
  const files = filesIn('docs').filter((file) => path.extname(file));
  expect(files.filter((file) => !linked.has(file))).toEqual([]);
});

test('each page that a message or a comment names exists', () => {
  const named = filesIn('src')
    .filter((file) => /(?<!\.test)\.ts$/.test(file))
    .flatMap((file) => read(file).match(/\bdocs\/[\w/-]+\.md/g) ?? []);
  expect(pages).toEqual(expect.arrayContaining(named));
});

test("the users' pages keep to their word limit", () => {
  const texts = pages.filter((page) => !FOR_MAINTAINERS.test(page)).map(read);
  const written = texts.filter((text) => !text.startsWith('<!-- Made from'));
  expect(written.join('\n').match(/\S+/g)!.length).toBeLessThanOrEqual(WORD_LIMIT);
});
