import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitWords } from './command.js';

test('quotes hold a word together, and backslashes stay', () => {
  const line = String.raw`"C:\Program Files\sign.exe"  /n 'The "Lab"' --in="{file}" ""`;
  expect(splitWords(line)).toEqual([
    String.raw`C:\Program Files\sign.exe`,
    '/n',
    'The "Lab"',
    '--in={file}',
    '',
  ]);
  expect(splitWords('sign "open')).toBeUndefined();
});

test('any quoted words come back as they were', () => {
  const word = fc.string({ unit: 'grapheme' }).filter((one) => !one.includes('"'));
  const property = fc.property(fc.array(word), (words) => {
    expect(splitWords(words.map((one) => `"${one}"`).join(' \r\n'))).toEqual(words);
  });
  fc.assert(property);
});
