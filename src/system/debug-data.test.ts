import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { shinyPython } from '../../e2e/support/python.js';
import '../../e2e/support/seed.js';
import { tempFolder } from '../../e2e/support/unit.js';
import { withoutDebugData } from './debug-data.js';

// Only there does libsass, which Shiny brings, come as an ELF library with its debugging data.
describe.runIf(process.platform === 'linux')('a real library', () => {
  const run = async (code: string, cwd?: string) =>
    execFileSync(await shinyPython(), ['-c', code], { encoding: 'utf8', cwd }).trim();

  test('shrinks and still works, unless it carries data of its own', async () => {
    const file = await run('import _sass; print(_sass.__file__)');
    const whole = fs.readFileSync(file);
    const smaller = withoutDebugData(whole)!;
    expect(smaller.length).toBeLessThan(whole.length / 2);
    expect(withoutDebugData(smaller)).toBeUndefined();
    expect(withoutDebugData(Buffer.concat([whole, Buffer.from('payload')]))).toBeUndefined();

    const folder = tempFolder({ [path.basename(file)]: smaller });
    const use = 'import _sass, sass; print(_sass.__file__, sass.compile(string="a{top:1px+1px}"))';
    expect(await run(use, folder)).toMatch(new RegExp(`${path.basename(folder)}[^]*2px`));
  }, 60_000);
});

test('a damaged file is left alone', () => {
  const small = fc.uint8Array({ min: 0, max: 2, minLength: 58, maxLength: 400, size: 'max' });
  fc.assert(
    fc.property(fc.oneof(small, fc.uint8Array()), (rest) => {
      const file = Buffer.concat([Buffer.from('\u007fELF\u0002\u0001'), rest]);
      expect(withoutDebugData(file)).toBeUndefined();
    }),
  );
});
