import { expect, test } from 'vitest';
import { highestWins, laterWins, mergeRPackages } from './r-merge.js';

const mentions = [
  { name: 'b', exactVersion: '2.0', optional: true },
  { name: 'a', optional: true },
  { name: 'b', exactVersion: '1.0' },
];

test.each([
  ['the later', laterWins, '1.0'],
  ['the highest', highestWins, '2.0'],
])('%s version wins, and a package is optional only if it is so for all', (_, rule, version) => {
  expect(mergeRPackages(mentions, rule)).toEqual([
    { name: 'b', exactVersion: version },
    { name: 'a', optional: true },
  ]);
});
