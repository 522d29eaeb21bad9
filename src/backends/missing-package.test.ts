import { expect, test } from 'vitest';
import { missingPackage } from './missing-package.js';

test.each([
  ['sklearn', 'scikit-learn'],
  ['inhouse', 'inhouse'],
])('a missing module %s is named as %s', (module, name) => {
  const log = `ModuleNotFoundError: No module named '${module}'\n\nPython ended with exit code 1.`;
  expect(JSON.stringify(missingPackage(log))).toContain(`"name":"${name}"`);
});
