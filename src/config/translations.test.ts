import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { tempFolder } from '../../e2e/support/unit.js';
import { CATALOGUE } from '../shared/catalogue/index.js';
import { chooseTranslation, text, useTranslation } from '../shared/messages.js';
import type { Problem } from './problem.js';
import { readTranslations, starterTranslation, translationFileName } from './translations.js';

function read(content: string, name = translationFileName('de')) {
  const problems: Problem[] = [];
  const [translation] = readTranslations(tempFolder({ [name]: content }), problems) ?? [];
  return { translation, problems };
}

afterEach(() => useTranslation(undefined));

test('the starter file reads back as the whole catalogue, in any language with no warning', () => {
  expect(read(starterTranslation('en'))).toEqual({
    translation: { language: 'de', lines: CATALOGUE },
    problems: [],
  });
  for (const language of ['ar', 'ja', 'pl'])
    expect(read(starterTranslation(language)).problems).toEqual([]);
});

test('any lines read the same, flat or nested', () => {
  const plainKeys = Object.entries(CATALOGUE)
    .filter(
      ([key, line]) =>
        /^[^.]+\.[^.]+$/.test(key) && typeof line === 'string' && !line.includes('{'),
    )
    .map(([key]) => key);
  const sentence = fc
    .string({ unit: fc.constantFrom(...'aÜ語 &#:"\'-1%\\'.split('')) })
    .map((typed) => `${typed}.`.trim());
  fc.assert(
    fc.property(fc.dictionary(fc.constantFrom(...plainKeys), sentence), (lines) => {
      const nested: Record<string, Record<string, string>> = {};
      for (const [key, line] of Object.entries(lines)) {
        const [section = '', name = ''] = key.split('.');
        (nested[section] ??= {})[name] = line;
      }
      for (const typed of [lines, nested]) {
        expect(read(stringify(typed))).toEqual({
          translation: { language: 'de', lines },
          problems: [],
        });
      }
    }),
    { numRuns: 40 },
  );
});

test('whatever a file holds, it only warns, and no placeholder is left unfilled', () => {
  const key = fc.constantFrom('launcher', 'found', 'launcher.found', 'one', 'other', '__proto__');
  const sentence = fc.constantFrom('', 'x', '{count} x', '{app}', '{count} {n}', null, ['x']);
  const file = fc.dictionary(key, fc.oneof(sentence, fc.dictionary(key, sentence)));
  fc.assert(
    fc.property(file, fc.nat(3), (typed, count) => {
      const { translation, problems } = read(JSON.stringify(typed));
      expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
      useTranslation(translation);
      expect(text('launcher.found', { count })).toMatch(/^(\d )?(x|apps?)$/);
    }),
  );
});

test.each([
  ['button.rerty: Nochmal', /Did you mean button\.retry\?/],
  ['about.title: Über {name}', /unknown placeholder "\{name\}"\. Use only \{app\}/],
  ['about.title: Über', /lacks the placeholder \{app\}/],
  ['menu.file: &Datei', /in quotes/],
  ['button.retry: { one: Nochmal }', /counts nothing/],
  ['launcher.found: { one: Eine App }', /lacks the plural form "other"/],
])('%s warns at its line, and the other lines count', (line, message) => {
  const { translation, problems } = read(`button.quit: Beenden\n${line}`);
  expect(problems).toMatchObject([
    { severity: 'warning', line: 2, message: expect.stringMatching(message) },
  ]);
  expect(translation?.lines).toEqual({ 'button.quit': 'Beenden' });
});

test("a file's name gives its language, or a warning", () => {
  expect(read('', 'shinydesk-messages.pt_br.yaml').translation?.language).toBe('pt-BR');
  for (const end of ['german.yml', 'yml', 'de.yml.txt']) {
    expect(read('', `shinydesk-messages.${end}`).problems[0]?.message).toContain('not read');
  }
});

test("a count takes the language's own plural form", () => {
  const forms =
    'launcher.found: { one: jedna, few: "{count} aplikacje", other: "{count} aplikacji" }';
  useTranslation(read(forms, translationFileName('pl')).translation);
  const shown = [1, 3, 5].map((count) => text('launcher.found', { count }));
  expect(shown).toEqual(['jedna', '3 aplikacje', '5 aplikacji']);
});

test.each([
  [['pt-BR'], 'pt-BR'],
  [['pt-PT'], 'pt'],
  [['fr', 'de-AT'], 'de'],
  [['zh-Hans-CN'], 'zh-CN'],
  [['en-GB', 'de'], undefined],
  [[], undefined],
])('a user of %j gets %s', (preferred, chosen) => {
  const available = ['de', 'pt', 'pt-BR', 'zh-CN'].map((language) => ({ language, lines: {} }));
  expect(chooseTranslation(available, preferred)?.language).toBe(chosen);
});
