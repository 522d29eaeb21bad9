import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tempFolder } from '../../e2e/support/unit.js';
import { licence } from './keys/licence.js';
import type { Problem } from './problem.js';
import { readConfigFile } from './read-config.js';

function read(keys: string, files = {}) {
  const problems: Problem[] = [];
  const dir = tempFolder({ 'shinydesk.yml': `linux:\n  ${keys}\n`, ...files });
  const { linux } = readConfigFile(dir, problems).config;
  return { linux, said: problems.map((p) => `${p.line} ${p.severity}: ${p.message}`) };
}

test.each([
  ['mit', 'MIT'],
  ['( mit  or apache-2.0 )and Proprietary', '(MIT OR Apache-2.0) AND LicenseRef-proprietary'],
  ['GPL-2.0+ with Classpath-exception-2.0', 'GPL-2.0+ WITH Classpath-exception-2.0'],
  ['LicenseRef-our-terms', 'LicenseRef-our-terms'],
])('the licence "%s" is read as "%s"', (typed, license) => {
  expect(read(`license: ${typed}`)).toMatchObject({ linux: { license }, said: [] });
});

test.each([
  ['MIT + file LICENSE', 'MIT'],
  ['GPL-3', 'GPL-3.0-only'],
  ['LGPL (>= 2.1)', 'LGPL-2.1-or-later'],
  ['Apache License (== 2.0)', 'Apache-2.0'],
  ['BSD_3_clause + file LICENSE', 'BSD-3-Clause'],
  ['MIT OR', 'MIT'],
  ['MIT ORISC', '\\S+'],
  ['[MIT, ISC]', '\\S+'],
])('the licence "%s" is refused, with %s as the example', (typed, meant) => {
  expect(read(`license: ${typed}`).said).toEqual([
    expect.stringMatching(`^2 error: linux.license must be .* such as ${meant}, .* not `),
  ]);
});

test('a licence is refused, or comes out as plain words that read the same again', () => {
  const words = 'MIT isc GPL-2.0 + ( ) or AND with LLVM-exception proprietary LicenseRef-a';
  const part = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...words.split(' ')) },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
  );
  fc.assert(
    fc.property(fc.array(part, { maxLength: 5 }), fc.constantFrom(' ', '\n', ''), (parts, gap) => {
      const { data } = licence.schema.safeParse(parts.join(gap));
      if (data === undefined) return;
      expect(data).toMatch(/^[\w.+() -]+$/);
      expect(licence.schema.parse(data)).toBe(data);
    }),
  );
});

test('categories take their registered spelling, and need a main one', () => {
  expect(read('categories: [audio, data visualization, X-Lab]')).toMatchObject({
    linux: { categories: ['Audio', 'DataVisualization', 'X-Lab', 'AudioVideo'] },
    said: [],
  });
  expect(read('categories:\n  - Science\n  - Biologie\n  - "Math;Exec=x"').said).toEqual([
    expect.stringMatching(/^4 error: linux.categories\[1] .* such as Biology, not "Biologie"/),
    expect.stringMatching(/^5 error: linux.categories\[2] /),
  ]);
  expect(read('categories: Biology').said).toEqual([
    expect.stringMatching(/^2 error: linux.categories has no main category.* Science/),
  ]);
});

test('a screenshot that no software centre could show is named by its line', () => {
  const entries = ['a.jpg', 'https://example.org/a.png', 'b.png', 'c.png', 'ftp://example.org/a'];
  const files = { 'a.jpg': Buffer.from('ffd8ffe0', 'hex'), 'b.png': '<svg/>' };
  expect(read(`screenshots:${entries.map((one) => `\n  - ${one}`).join('')}`, files).said).toEqual([
    expect.stringMatching(/^5 warning: .*"b.png", which is not a PNG/),
    expect.stringMatching(/^6 warning: .*"c.png", which is not found/),
    expect.stringMatching(/^7 warning: .*is no web address/),
  ]);
  expect(read('screenshots: [{url: a.png}]').said).toEqual([
    expect.stringMatching(/^2 error: .*a map of just image and caption/),
  ]);
});
