import { expect, test } from 'vitest';
import { fitRequirements } from './requirements.js';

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
  [
    'scikit-learn',
    'scikit-learn @ https://example.org/a.whl',
    'scikit-learn @ https://example.org/a.whl',
    1,
  ],
  ['cowsay', 'cowsay==6.1', 'cowsay==6.1', 1],
])('%s: %s becomes %s', (name, requirement, line, warningCount) => {
  const { lines, warnings } = fitRequirements([{ name, requirement }], included);
  expect(lines).toEqual([line]);
  expect(warnings).toHaveLength(warningCount);
});
