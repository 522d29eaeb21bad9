import { expect, test } from 'vitest';
import { paperOf, pdfName } from './pdf-defaults.js';

test("an app's name becomes a plain file name", () => {
  const names = ['Sales: Q1/Q2?', '../up', '销售', '***'];
  expect(names.map(pdfName)).toEqual(['Sales Q1 Q2.pdf', 'up.pdf', '销售.pdf', 'page.pdf']);
});

test('the paper follows the country', () => {
  expect(['US', 'DE', ''].map(paperOf)).toEqual(['Letter', 'A4', 'A4']);
});
