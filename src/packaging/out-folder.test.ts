import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles, type Files } from '../../e2e/support/files.js';
import { tempFolder } from '../../e2e/support/unit.js';
import { EXPORT_MARKER } from '../project/exclusions.js';
import {
  macOutRefusal,
  makeWorkFolder,
  outRefusal,
  replaceExport,
  restoreEarlierExport,
} from './out-folder.js';

function exportInto(out: string, files: Files): void {
  const work = makeWorkFolder(out);
  replaceExport(out, writeFiles(path.join(work, 'finished'), files), work);
}

const newOut = () => path.join(tempFolder(), 'out');
const read = (out: string, name: string) => fs.readFileSync(path.join(out, name), 'utf8');

test('only a new folder, an empty one or an earlier export is taken', () => {
  const app = tempFolder({ 'app.R': '' });
  const earlier = newOut();
  exportInto(earlier, { a: '1' });
  for (const out of [newOut(), tempFolder({ '.DS_Store': '' }), earlier])
    expect(outRefusal(out, app)).toBeUndefined();
  expect(outRefusal(tempFolder({ a: '' }), app)).toMatch(/no export made/);
  expect(outRefusal(tempFolder({ a: '', [EXPORT_MARKER]: '{' }), app)).toMatch(/no export made/);
  expect(outRefusal(path.join(app, 'app.R'), app)).toMatch(/is a file/);
  expect(outRefusal(app, app)).toMatch(/holds the app itself/);
});

test('a path in which no macOS app can be signed is refused', () => {
  expect(macOutRefusal('/Users/zoë/My Apps (new)/out')).toBeUndefined();
  expect(macOutRefusal('/Users/zoë/R&D/out')).toMatch(/without & in it/);
});

test("a new export replaces the earlier one's files and no others", () => {
  const out = newOut();
  exportInto(out, { 'old.deb': '1', 'app/old': '1' });
  writeFiles(out, { 'notes.txt': 'mine' });
  exportInto(out, { 'new.deb': '2', 'app/new': '2' });
  expect(fs.readdirSync(out).sort()).toEqual([EXPORT_MARKER, 'app', 'new.deb', 'notes.txt']);
  expect(fs.readdirSync(path.join(out, 'app'))).toEqual(['new']);
  expect(() => exportInto(out, { 'notes.txt': '3' })).toThrow(/not made by an export/);
  expect([read(out, 'notes.txt'), read(out, 'new.deb')]).toEqual(['mine', '2']);
});

test('a replacement that fails, or was cut short, is undone', () => {
  const out = newOut();
  exportInto(out, { a: '1', b: '1' });
  const finished = writeFiles(path.join(makeWorkFolder(out), 'finished'), { a: '2' });
  expect(() => replaceExport(out, finished, path.join(out, 'absent'))).toThrow(
    /could not be replaced/,
  );
  expect([read(out, 'a'), read(out, 'b')]).toEqual(['1', '1']);

  writeFiles(out, { '.shinydesk-previous/a': '1', a: '2' });
  restoreEarlierExport(out);
  expect(read(out, 'a')).toBe('1');
  expect(fs.readdirSync(out).sort()).toEqual([EXPORT_MARKER, 'a', 'b']);
});
