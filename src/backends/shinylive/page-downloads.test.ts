import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileNameIn } from './page-downloads.js';

test.each([
  ['attachment; filename="data.csv"', '', 'data.csv'],
  ['attachment; filename=data.csv; size=3', '', 'data.csv'],
  ['attachment; filename="a;b \\"c\\".csv"', '', 'a;b "c".csv'],
  ['attachment; filename="100%.csv"', '', '100%.csv'],
  [`attachment; filename="x"; FILENAME*=UTF-8'en'%E8%A1%A8.csv`, '', '表.csv'],
  ['attachment', 'stated.csv', 'stated.csv'],
  [null, '', 'my file.pdf'],
])('%s is saved under the right name', (header, stated, name) => {
  expect(fileNameIn(header, stated, '/app_1/my%20file.pdf')).toBe(name);
});

test('any encoded name comes back, and any header gives a name', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), (text) => {
      const header = `attachment; filename*=utf-8''${encodeURIComponent(text)}`;
      expect(fileNameIn(header, '', '/')).toBe(text);
      expect(fileNameIn(`attachment; filename=${text}`, '', '/')).not.toBe('');
    }),
  );
});
