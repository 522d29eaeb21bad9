import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeFiles } from '../../../e2e/support/files.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import { claimDataFolder, type Owner } from './data-owner.js';

const app = (traits: Partial<Owner> = {}): Owner => {
  const place = tempFolder();
  return { name: 'app', version: '1.0.0', place, project: place, ...traits };
};
const shipped = { isShipped: true };
const logOf = (...names: string[]) => ({
  'logs/main.log': names
    .map((name) => `[2026-01-01 10:00:00.000] [info]  ${name} 1.0.0 on Electron 33.2.1.\r\n`)
    .join(''),
});

test.each<[string, boolean, Partial<Owner>, Partial<Owner>]>([
  ['two projects with no config', false, {}, {}],
  ['their exports', false, shipped, shipped],
  ['exports of other names', false, shipped, { ...shipped, name: 'B', version: '2' }],
  ['two app ids', false, { appId: 'a.a', hasOwnSlug: true }, { appId: 'b.b', hasOwnSlug: true }],
  ['one app id', true, { appId: 'a.a' }, { appId: 'a.a', name: 'B' }],
  ['one stated slug', true, { hasOwnSlug: true }, { hasOwnSlug: true, name: 'B', appId: 'a.a' }],
  ['a project and its renamed export', true, { project: 'p' }, { project: 'p', name: 'B' }],
  ['an update exported elsewhere', true, shipped, { ...shipped, version: '1.1.0' }],
  ['an export put in place of the last', true, { place: '/' }, { place: '/' }],
])('%s share their data: %s', (_what, isShared, first, second) => {
  const usual = path.join(tempFolder(), 'app');
  const apps = [app(first), app(second)];
  const folders = apps.map((each) => claimDataFolder(usual, each));
  expect([folders[0], folders[1] === usual]).toEqual([usual, isShared]);
  expect(apps.map((each) => claimDataFolder(usual, each))).toEqual(folders);
});

test('a moved project keeps its data, which no later project then gets', () => {
  const usual = path.join(tempFolder(), 'app');
  claimDataFolder(usual, app());
  const before = app();
  const folder = claimDataFolder(usual, before);
  fs.rmdirSync(before.place!);
  expect(claimDataFolder(usual, app())).toBe(folder);
  expect([usual, folder]).not.toContain(claimDataFolder(usual, app()));
});

test("a renamed app keeps the release's folder, which its former name still opens", () => {
  const usual = writeFiles(path.join(tempFolder(), 'survey'), logOf('Survey'));
  for (const name of ['Poll', 'Survey']) expect(claimDataFolder(usual, app({ name }))).toBe(usual);
  expect(claimDataFolder(usual, app({ name: 'Survey' }))).not.toBe(usual);
});

test("the release's folder waits for the app that its log names", () => {
  const word = fc.constantFrom('Größe', '1.0.0', 'on Electron', '[info]', '(a', '$&');
  const name = fc.array(word, { minLength: 1, maxLength: 4 }).map((words) => words.join(' '));
  fc.assert(
    fc.property(name, (own) => {
      const usual = writeFiles(path.join(tempFolder(), 'app'), logOf(own));
      expect(claimDataFolder(usual, app({ name: `${own} 2` }))).not.toBe(usual);
      expect(claimDataFolder(usual, app({ name: own }))).toBe(usual);
    }),
    { numRuns: 15 },
  );
});
