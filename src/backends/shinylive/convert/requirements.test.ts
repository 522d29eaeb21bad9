import { expect, test } from 'vitest';
import { fitRequirements, neededNames } from './requirements.js';

const included = new Map([['scikit-learn', '1.6.1']]);

test.each([
  ['scikit_learn', 'scikit_learn[docs]==1.6.1', 'scikit_learn[docs]', 0],
  [
    'scikit-learn',
    'scikit-learn>=1; python_version=="3.12"',
    'scikit-learn; python_version=="3.12"',
    0,
  ],
  ['Scikit.Learn', 'Scikit.Learn==1.2', 'Scikit.Learn', 1],
])('%s: %s becomes %s', (name, requirement, line, warningCount) => {
  const { lines, lacking, warnings } = fitRequirements([{ name, requirement }], included);
  expect([lines, lacking]).toEqual([[line], []]);
  expect(warnings).toHaveLength(warningCount);
});

test('a package that Pyodide lacks, or one from an address, is set apart', () => {
  const lacking = [
    { name: 'scikit-learn', requirement: 'scikit-learn @ https://example.org/a.whl' },
    { name: 'cowsay', requirement: 'cowsay==6.1' },
  ];
  expect(fitRequirements(lacking, included)).toEqual({ lines: [], lacking, warnings: [] });
});

test('needs are followed through cycles and the extras that are asked for', () => {
  const requires = new Map([
    ['a', ['B_b[plots] (>=1)', 'pytest; extra == "tests"']],
    ['b-b', ['a', "numpy; extra == 'plots'", 'scipy; extra == "fits"']],
  ]);
  expect(neededNames(['a>=1'], requires)).toEqual(['a', 'b-b', 'numpy']);
});
