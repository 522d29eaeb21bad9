import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { isDocument, keepCopy, safeName } from './documents.js';

test.each([
  ['report.PDF', '%PDF-1.7\0', true],
  ['twins.csv', 'MZ,DZ\n1,2\n', true],
  ['empty.txt', '', true],
  ['report.pdf.exe', '', false],
  ['macros.xlsm', 'PK', false],
  ['pdf', '', false],
  ['script.csv', '#!/bin/sh\n', false],
  ['program.txt', '\x7fELF', false],
  ['program.png', 'MZP\0', false],
  ['launcher.txt', '# note\n[Desktop Entry]\n', false],
])('%s holding %j is a document: %s', (name, content, expected) => {
  expect(isDocument(path.join(tempFolder({ [name]: content }), name))).toBe(expected);
});

test('a name stays one plain, visible file name', () => {
  expect(['/a/Größe 1.csv', 'a.exe:b.txt', '..', 'NUL.txt', 'a\u202E.txt'].map(safeName)).toEqual([
    'Größe 1.csv',
    'a.exe_b.txt',
    '_..',
    '_NUL.txt',
    'a_.txt',
  ]);
  const isPlain = (given: string) => /^(?!\.)[^\\/:\p{C}]{1,61}$/u.test(safeName(given));
  fc.assert(fc.property(fc.string({ unit: 'binary', maxLength: 200 }), isPlain));
});

test('an old copy goes, unless the user has worked on it', async () => {
  const { folders } = testContext().context;
  const source = path.join(tempFolder({ source: 'a,b' }), 'source');
  const copy = () => keepCopy(source, 'table.csv', folders);
  const [untouched, edited, recent] = [await copy(), await copy(), await copy()];
  fs.chmodSync(edited, 0o600);
  for (const file of [untouched, edited]) fs.utimesSync(file, 1, 1);
  expect(fs.readFileSync(await copy(), 'utf8')).toBe('a,b');
  expect([untouched, edited, recent].map(fs.existsSync)).toEqual([false, true, true]);
});
