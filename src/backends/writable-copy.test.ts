import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../../e2e/support/files.js';
import { tempFolder, testContext } from '../../e2e/support/unit.js';
import { updateWritableCopy } from './writable-copy.js';

const contentsOf = (folder: string) =>
  Object.fromEntries(
    fs
      .readdirSync(folder)
      .map((name) => [
        name.replace(/\.\d+\./, '.'),
        fs.readFileSync(path.join(folder, name), 'utf8'),
      ]),
  );

test.each([
  ['whole', { 'logo.txt': 'new logo' }],
  // With no record of what was shipped, any data file that differs may be the user's.
  ['damaged', { 'logo.txt': 'logo', 'dropped.txt': 'dropped' }],
])('an update keeps what the user wrote, with a %s ledger', async (ledger, rest) => {
  const dir = tempFolder({
    'app.R': 'v1',
    'data.csv': 'seed',
    'logo.txt': 'logo',
    'dropped.txt': 'dropped',
  });
  const { context } = testContext();
  const update = (version: string) =>
    updateWritableCopy({ id: 'app', dir } as any, { ...context, manifest: { version } as any });

  const copy = await update('1');
  writeFiles(copy, { 'data.csv': 'my rows', 'notes.txt': 'my notes', 'app.R': 'my edit' });
  if (ledger === 'damaged') fs.writeFileSync(`${copy}.json`, '{"formatVers');
  fs.rmSync(path.join(dir, 'dropped.txt'));
  writeFiles(dir, { 'app.R': 'v2', 'data.csv': 'new seed', 'logo.txt': 'new logo' });
  await update('2');
  await update('2');

  expect(contentsOf(copy)).toEqual({
    'app.R': 'v2',
    'app.R.previous': 'my edit',
    'data.csv': 'my rows',
    'notes.txt': 'my notes',
    ...rest,
  });
});

test('a change of the same size, time and version still reaches the copy', async () => {
  const dir = tempFolder();
  const { context } = testContext();
  for (const contents of ['one', 'two']) {
    writeFiles(dir, { 'app.py': contents });
    fs.utimesSync(path.join(dir, 'app.py'), 1e9, 1e9);
    const manifest = { version: '1', contents } as any;
    const copy = await updateWritableCopy({ id: 'app', dir } as any, { ...context, manifest });
    expect(contentsOf(copy)).toEqual({ 'app.py': contents });
    expect(fs.statSync(path.join(copy, 'app.py')).mtimeMs).toBeGreaterThan(1e12);
  }
});

test('an update writes nothing through a link in the copy', async () => {
  const dir = tempFolder({ 'www/page.html': 'shipped' });
  const outside = tempFolder();
  const { context } = testContext();
  const update = (version: string) =>
    updateWritableCopy({ id: 'app', dir } as any, { ...context, manifest: { version } as any });
  const www = path.join(await update('1'), 'www');
  fs.rmSync(www, { recursive: true });
  fs.symlinkSync(outside, www, 'junction');
  await update('2');
  expect(fs.readdirSync(outside)).toEqual([]);
});

test('an update neither reads nor removes anything through a link in the copy', async () => {
  const dir = tempFolder({ 'app.R': 'v1', 'www/old.txt': 'shipped' });
  const outside = tempFolder({ 'app.R': 'v2' });
  const { context } = testContext();
  const update = (version: string) =>
    updateWritableCopy({ id: 'app', dir } as any, { ...context, manifest: { version } as any });
  const copy = await update('1');
  // Moved out, the file keeps the very stamp that the ledger holds.
  fs.renameSync(path.join(copy, 'www'), path.join(outside, 'www'));
  fs.rmSync(path.join(copy, 'app.R'));
  for (const name of ['www', 'app.R'])
    fs.symlinkSync(path.join(outside, name), path.join(copy, name));
  fs.rmSync(path.join(dir, 'www'), { recursive: true });
  writeFiles(dir, { 'app.R': 'v2' });
  await update('2');
  expect(fs.readdirSync(path.join(outside, 'www'))).toEqual(['old.txt']);
  // Had the link been read, its equal content would have made it pass for our own copy.
  expect(fs.readdirSync(copy).filter((name) => name.endsWith('.previous'))).toHaveLength(1);
});
