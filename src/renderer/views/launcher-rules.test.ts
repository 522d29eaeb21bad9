import { expect, test } from 'vitest';
import { indexAfterKey, initialOf, matches } from './launcher-rules.js';

test('each word of a filter must be on the card, in any case and order', () => {
  const app = {
    id: 'a',
    name: 'Café',
    description: 'Daily sales',
    language: 'python',
    iconUrl: null,
  } as const;
  for (const filter of ['', ' SALES  cafe ', 'pyth']) expect(matches(app, filter)).toBe(true);
  for (const filter of ['cafe weekly', '.*']) expect(matches(app, filter)).toBe(false);
});

test('an initial is one whole character', () => {
  const names = ['sales', ' (old) plan', '📈 Growth', '销售', 'e\u0301te', 'ßeta', '---'];
  expect(names.map(initialOf)).toEqual(['S', 'O', '📈', '销', 'E\u0301', 'ß', '?']);
});

test.each([
  ['ArrowDown', 1, 4],
  ['ArrowDown', 5, 7],
  ['ArrowDown', 6, 6],
  ['ArrowUp', 4, 1],
  ['ArrowUp', 2, -1],
  ['ArrowLeft', 0, 0],
  ['ArrowRight', 7, 7],
  ['Tab', 3, undefined],
])('among 8 cards in 3 columns, %s leads from %i to %s', (key, from, to) => {
  expect(indexAfterKey(key, from, 3, 8)).toBe(to);
});
