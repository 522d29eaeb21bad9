import { expect, test } from 'vitest';
import { tempFolder } from '../../../e2e/support/unit.js';
import { macSignIgnore } from './programs.js';

test('on macOS only the Mach-O files of the payload are signed one by one', () => {
  const start = (hex: string) => Buffer.from(hex.padEnd(64, '0'), 'hex');
  const code = {
    'lib/c++ (1).so': start('cffaedfe'),
    'bin/R': start(`cafebabe00000002${'0'.repeat(16)}00000018${'0'.repeat(8)}cffaedfe`),
  };
  const data = { 'a.pyc': start('cb0d0d0a'), 'A.class': start('cafebabe00000034'), 'bin/Rd': '' };
  const ignored = new RegExp(macSignIgnore(tempFolder({ ...code, ...data })));
  const isSigned = (name: string) => !ignored.test(`/a/B.app/Contents/Resources/shinydesk/${name}`);
  expect(Object.keys({ ...code, ...data }).filter(isSigned)).toEqual(Object.keys(code));
  expect(ignored.test('/a/B.app/Contents/Frameworks/B Helper.app')).toBe(false);
});
