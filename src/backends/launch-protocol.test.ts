import fc from 'fast-check';
import { expect, test } from 'vitest';
import { READY_LINE, readyLineDetector } from './launch-protocol.js';

test('the ready line is seen however the output is cut into chunks', () => {
  const newline = fc.constantFrom('\n', '\r\n');
  fc.assert(
    fc.property(fc.string(), newline, fc.integer({ min: 1, max: 30 }), (noise, end, size) => {
      const text = `${noise}${end}${READY_LINE}${end}`;
      const chunks = text.match(new RegExp(`[^]{1,${size}}`, 'g'))!;
      const seen = chunks.map(readyLineDetector());
      expect(seen.indexOf(true)).toBe(chunks.length - 1);
    }),
  );
});

test('a line that only mentions it is not the ready line', () => {
  expect(readyLineDetector()(`cat("${READY_LINE}")\nnot ${READY_LINE}\n`)).toBe(false);
});
