import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linuxPackageVersion, semanticVersion } from './versions.js';

// The library with which electron-updater compares versions.
const require = createRequire(createRequire(import.meta.url).resolve('electron-updater'));
const semver = require('semver') as { compare(a: string, b: string): number };

test.each([
  ['1.10', '1.10.0', '1.10'],
  ['v2', '2.0.0', '2'],
  ['2026.01.05', '2026.1.5', '2026.1.5'],
  ['1.0.0.9000', '1.0.1-0.9000', '1.0.0.9000'],
  ['1.0.0-rc-1.02+build', '1.0.0-rc-1.2', '1.0.0~rc.1.02'],
])('%s is %s for updates and %s for a package', (typed, semantic, forPackage) => {
  expect([semanticVersion(typed), linuxPackageVersion(typed)]).toEqual([semantic, forPackage]);
});

test('updates sort versions of up to four numbers as their author does', () => {
  const version = fc.array(fc.nat(3), { minLength: 1, maxLength: 4 });
  const value = (numbers: number[]) => Number(numbers.join('').padEnd(4, '0'));
  fc.assert(
    fc.property(version, version, (a, b) => {
      const order = semver.compare(semanticVersion(a.join('.')), semanticVersion(b.join('.')));
      expect(order).toBe(Math.sign(value(a) - value(b)));
    }),
  );
});
