import fs from 'node:fs';
import path from 'node:path';
import { test as anywhere, expect, onTestFinished } from 'vitest';
import { writeFiles, type Files } from '../../../e2e/support/files.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import type { Notice } from '../backend.js';
import { GivenFolders } from './given-folders.js';
import { Grants } from './grants.js';
import { resolveFolders } from './permitted-folders.js';

// Making a link takes a privilege on Windows.
const test = anywhere.skipIf(process.platform === 'win32');

/** A user's home, of which the app can write `given`. The test does what the app would. */
function confined(files: Files, { agrees = false } = {}) {
  const home = fs.realpathSync(tempFolder({ 'given/.keep': '', 'out/.keep': '', ...files }));
  const at = (name: string) => path.join(home, name);
  const { context } = testContext();
  const notices: Notice[] = [];
  const tell = (notice: Notice) => Promise.resolve(notices.push(notice) > 0 && agrees);
  const exchange = path.join(context.folders.userData, 'containers', 'one');
  const mounts = [{ host: at('given'), container: '/given', readOnly: false }];
  const grants = new Grants(exchange, mounts, { ...context, tell });
  onTestFinished(() => grants.close());
  const save = async (name: string) =>
    (await grants.grant(at(name), 'write')).replace('/shinydesk', exchange);
  return { home, at, grants, save, notices, userData: context.folders.userData };
}

function filesIn(folder: string): Files {
  const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return Object.fromEntries(
    names
      .filter((name) => name !== '.keep' && fs.lstatSync(path.join(folder, name)).isFile())
      .map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]),
  );
}

test('all that is saved beside a save path arrives, and only the picked file is replaced', async () => {
  const { at, grants, save, notices } = confined({ 'out/map.shp': 'old', 'out/map.dbf': 'old' });
  const copy = await save('out/map.shp');
  expect(fs.readFileSync(copy, 'utf8')).toBe('old');
  const named = { 'map.shp': 'new', 'map.shp.csv': 'new', 'map_files/lib/a.js': 'new' };
  writeFiles(path.dirname(copy), { ...named, 'map.dbf': 'new', '.Rprofile': 'new' });
  await grants.close();
  expect(filesIn(at('out'))).toEqual({
    ...named,
    'map.dbf': 'old',
    'map (2).dbf': 'new',
    'map files/.Rprofile': 'new',
  });
  expect(notices).toMatchObject([{ title: expect.stringContaining('map.dbf'), choice: {} }]);
});

test('once the user agrees, the other file is replaced, and later saves do not ask', async () => {
  const { at, grants, save, notices } = confined({ 'out/map.dbf': 'old' }, { agrees: true });
  writeFiles(path.dirname(await save('out/map.shp')), { 'map.dbf': 'first' });
  await expect.poll(() => filesIn(at('out')), { timeout: 30_000 }).toEqual({ 'map.dbf': 'first' });
  writeFiles(path.dirname(await save('out/map.shp')), { 'map.dbf': 'second' });
  await grants.close();
  expect(filesIn(at('out'))).toEqual({ 'map.dbf': 'second' });
  expect(notices).toHaveLength(1);
});

test('a file that the app removes again does not stay', async () => {
  const { at, grants, save } = confined({});
  const copy = await save('out/a.db');
  fs.writeFileSync(`${copy}-journal`, 'rows');
  await expect.poll(() => fs.existsSync(at('out/a.db-journal')), { timeout: 30_000 }).toBe(true);
  fs.renameSync(`${copy}-journal`, copy);
  await grants.close();
  expect(filesIn(at('out'))).toEqual({ 'a.db': 'rows' });
});

test('no link at either end of a save is followed, and a failed copy is told and kept', async () => {
  const outside = { 'private/a.csv': 'private', 'private/c.csv': 'private' };
  const { at, grants, save, notices, userData } = confined({ ...outside, 'later/.keep': '' });
  fs.writeFileSync(await save('out/a.csv'), 'saved');
  fs.symlinkSync(at('private/a.csv'), at('out/a.csv'));

  const linked = await save('out/b.csv');
  fs.symlinkSync(at('private/a.csv'), linked);
  fs.symlinkSync(at('private'), `${linked}_files`);
  const swapped = path.dirname(await save('out/c.csv'));
  fs.rmdirSync(swapped);
  fs.symlinkSync(at('private'), swapped);

  const stranded = await save('later/a.csv');
  fs.rmSync(at('later'), { recursive: true });
  fs.symlinkSync(at('private'), at('later'));
  fs.writeFileSync(stranded, 'stranded');
  await grants.close();

  expect(filesIn(at('private'))).toEqual({ 'a.csv': 'private', 'c.csv': 'private' });
  expect(filesIn(at('out'))).toEqual({ 'a.csv': 'saved' });
  expect(notices).toMatchObject([{ title: `${at('later/a.csv')} could not be saved.` }]);
  const unsaved = path.join(fs.realpathSync(userData), 'containers', 'unsaved');
  expect(notices[0].detail).toContain(unsaved);
  expect(Object.values(filesIn(unsaved))).toEqual(['stranded']);
});

test("a link in a folder of the app's leads nowhere outside it, now or at a later launch", async () => {
  const { home, at, grants, notices, userData } = confined({ 'private/key': 'private' });
  fs.symlinkSync(at('private/key'), at('given/out.csv'));
  fs.symlinkSync('../private', at('given/folder'));
  fs.symlinkSync('.keep', at('given/inner'));
  fs.symlinkSync('given', at('own-link'));
  const refusal = 'leads outside the folders of the app';
  for (const name of ['given/out.csv', 'given/folder', 'own-link/folder/new.csv']) {
    await expect(grants.grant(at(name), 'write')).rejects.toThrow(refusal);
    await expect(grants.grant(at(name), 'read')).rejects.toThrow(refusal);
  }
  expect(notices).toHaveLength(6);
  expect(await grants.grant(at('own-link/inner'), 'write')).toBe('/given/.keep');

  const listed = { filesystem: ['~/given/folder/made:create'] } as any;
  expect(() => resolveFolders(listed, { HOME: home }, new GivenFolders(userData))).toThrow(refusal);
  expect(fs.readdirSync(at('private'))).toEqual(['key']);
});
