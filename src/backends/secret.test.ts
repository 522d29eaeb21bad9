import fc from 'fast-check';
import { expect, test } from 'vitest';
import { secretBlanker } from './secret.js';

test('the secret is blanked out wherever the chunks end, and no other text is lost', () => {
  // So few letters give many false starts, and secrets that overlap themselves.
  const letters = fc.string({ unit: fc.constantFrom('a', 'b', 'e'), minLength: 2, maxLength: 8 });
  const pieces = fc.array(fc.oneof(letters, fc.constantFrom('\n', 'é', null)));
  fc.assert(
    fc.property(letters, pieces, fc.array(fc.nat(80)), (secret, parts, cuts) => {
      const text = parts.map((part) => part ?? secret).join('');
      let written = '';
      const blanker = secretBlanker(secret, (piece) => (written += piece));
      const ends = [...cuts.sort((a, b) => a - b), Infinity];
      ends.forEach((end, index) => blanker.push(text.slice(ends[index - 1] ?? 0, end)));
      blanker.flush();
      expect(written).toBe(text.replaceAll(secret, '[secret]'));
    }),
    { seed: 20_417, numRuns: 1000 },
  );
});

test('only a possible start of the secret waits for more', () => {
  const written: string[] = [];
  const blanker = secretBlanker('abcd', (piece) => written.push(piece));
  blanker.push('one\n');
  blanker.push('two ab');
  expect(written).toEqual(['one\n', 'two ']);
  blanker.flush();
  blanker.flush();
  expect(written).toEqual(['one\n', 'two ', 'ab']);
});
