import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseMetadata } from './python-metadata.js';

test('each value of a field is read, and none from a long value or the description', () => {
  const values = fc.array(fc.stringMatching(/^[!-~]([ -~]*[!-~])?$/));
  fc.assert(
    fc.property(values, fc.constantFrom('\n', '\r\n'), (needs, end) => {
      const lines = [
        ['name: demo', 'License:', '  Requires-Dist: folded'],
        needs.map((need) => `Requires-Dist: ${need} `),
        ['', 'Requires-Dist: described'],
      ];
      const field = parseMetadata(lines.flat().join(end));
      expect(['Name', 'License', 'Requires-Dist'].map(field)).toEqual([['demo'], [], needs]);
    }),
  );
});
