import { expect, test } from 'vitest';
import { whenFree } from './moving.js';

function busyFor(tries: number, code = 'EPERM') {
  return () => {
    if (tries-- > 0) throw Object.assign(new Error(code), { code });
    return 'done';
  };
}

test('a busy file is waited for on Windows alone, and not for ever', () => {
  expect(whenFree(busyFor(2), 1000, 'win32')).toBe('done');
  expect(() => whenFree(busyFor(9), 100, 'win32')).toThrow('EPERM');
  expect(() => whenFree(busyFor(1, 'ENOSPC'), 1000, 'win32')).toThrow('ENOSPC');
  expect(() => whenFree(busyFor(1), 1000, 'linux')).toThrow('EPERM');
});
