import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  ARCHIVE_TIME,
  tarOf,
  zipOf,
  zstdTarOf,
  type ArchiveEntry,
} from '../../../e2e/runtimes/archives.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { isInside } from '../folders.js';
import { entryPath } from './entry-path.js';
import { unpackArchive, type Unpacking } from './unpack.js';

/** Unpacks to `<room>/a/out`, beside a file that must stay as it is. */
async function unpack(bytes: Buffer, more: Partial<Unpacking> = {}, test = testContext()) {
  const archive = path.join(tempFolder({ archive: bytes }), 'archive');
  const room = tempFolder({ 'a/neighbour': 'mine' });
  const destination = path.join(room, 'a', 'out');
  const unpacking = { archive, destination, label: 'R', ...more };
  const error = await unpackArchive(unpacking, test.context).catch((thrown) => thrown);

  expect(fs.readdirSync(room)).toEqual(['a']);
  expect(fs.readdirSync(path.join(room, 'a'))).toEqual(['neighbour', ...(error ? [] : ['out'])]);
  expect(fs.readFileSync(path.join(room, 'a', 'neighbour'), 'utf8')).toBe('mine');
  const files = error ? [] : walk(destination);
  for (const file of files) expect(isInside(destination, fs.realpathSync.native(file))).toBe(true);
  const names = files.map((file) => path.relative(destination, file).replaceAll('\\', '/'));
  return {
    error,
    kind: error?.failure?.kind,
    names,
    at: (name: string) => path.join(destination, name),
  };
}

const walk = (folder: string): string[] =>
  fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    return entry.isDirectory() ? walk(file) : [file];
  });

describe.each([
  ['tar.gz', async (entries: ArchiveEntry[]) => tarOf(entries)],
  ['tar.zst', async (entries: ArchiveEntry[]) => zstdTarOf(entries)],
  ['zip', zipOf],
])('a %s', (format, pack) => {
  it('keeps content, times, the executable bit and inner links', async () => {
    const big = randomBytes(700_000);
    const bytes = await pack([
      { name: '._R-4.6.1', content: 'from macOS' },
      { name: 'R-4.6.1/bin/R', symlink: '../lib/R' },
      { name: 'R-4.6.1/lib/R', content: big, mode: 0o6777 },
      { name: 'R-4.6.1\\doc\\empty', mode: 0o400 },
      { name: 'R-4.6.1/left/out' },
    ]);
    const skip = (name: string) => name.includes('left');
    const { names, at } = await unpack(bytes, { stripTopFolder: true, skip });
    expect(names).toEqual(['bin/R', 'doc/empty', 'lib/R']);
    expect(fs.readFileSync(at('bin/R')).equals(big)).toBe(true);
    expect(fs.statSync(at('lib/R')).mtime).toEqual(ARCHIVE_TIME);
    if (process.platform !== 'win32') expect(fs.statSync(at('lib/R')).mode & 0o7122).toBe(0o100);
  });

  it.each(['../neighbour', 'x/../../neighbour', '..\\neighbour'])('refuses %s', async (name) => {
    const { kind } = await unpack(await pack([{ name: 'fine' }, { name, content: 'theirs' }]));
    expect(kind).toBe('archive-damaged');
  });

  it('refuses an absolute name', async () => {
    const name = path.join(tempFolder(), 'planted');
    expect((await unpack(await pack([{ name }]))).kind).toBe('archive-damaged');
    expect(fs.existsSync(name)).toBe(false);
  });

  it('neither writes through a link nor keeps one that leads out', async () => {
    const outside = tempFolder();
    const { names } = await unpack(
      await pack([
        { name: 'absolute', symlink: outside },
        { name: 'absolute/planted' },
        { name: 'relative', symlink: '../neighbour' },
        { name: 'deep/top', symlink: '..' },
        { name: 'chained', symlink: 'deep/top/../..' },
        { name: 'dangling', symlink: 'nothing' },
      ]),
    );
    expect(names).toEqual(['absolute/planted', 'deep/top']);
    expect(fs.readdirSync(outside)).toEqual([]);
  });

  it('stops at the limits', async () => {
    const bytes = await pack(
      ['one', 'two'].map((n) => ({ name: n.repeat(3), content: Buffer.alloc(6e5) })),
    );
    expect((await unpack(bytes, { maxBytes: 1.2e6, maxEntries: 2 })).kind).toBeUndefined();
    expect((await unpack(bytes, { maxBytes: 1e6 })).kind).toBe('archive-too-large');
    expect((await unpack(bytes, { maxEntries: 1 })).kind).toBe('archive-too-large');
  });

  it('leaves nothing of an archive that is cut, damaged or cancelled', async () => {
    const bytes = await pack([{ name: 'content', content: randomBytes(900_000) }]);
    expect((await unpack(bytes.subarray(0, 500_000))).kind).toBe('archive-damaged');
    const flipped = Buffer.from(bytes);
    flipped[400_000]! ^= 1;
    if (format !== 'tar.zst') expect((await unpack(flipped)).kind).toBe('archive-damaged');
    const test = testContext({ report: () => test.controller.abort(new Error('cancelled')) });
    expect((await unpack(bytes, {}, test)).error.message).toBe('cancelled');
  });
});

describe('unpackArchive', () => {
  it('copies a hard link from inside, and refuses one from outside', async () => {
    const { at } = await unpack(
      tarOf([
        { name: 'a', content: 'x' },
        { name: 'b', hardlink: 'a' },
      ]),
    );
    expect(fs.readFileSync(at('b'), 'utf8')).toBe('x');
    const { kind } = await unpack(tarOf([{ name: 'b', hardlink: '../../neighbour' }]));
    expect(kind).toBe('archive-damaged');
  });

  it('refuses a zip entry that is larger than it says', async () => {
    const bytes = await zipOf([{ name: 'bomb', content: Buffer.alloc(5e6) }]);
    bytes.writeUInt32LE(10, bytes.lastIndexOf('PK\x01\x02') + 24);
    expect((await unpack(bytes, { maxBytes: 1000 })).kind).toBe('archive-damaged');
  });

  it.each([
    ['a web page', Buffer.from('<html>Please sign in')],
    ['an empty file', Buffer.alloc(0)],
    ['gzip that holds no tar', gzipSync(randomBytes(5000))],
    ['a tar cut between entries', gzipSync(gunzipSync(tarOf([{ name: 'a' }])).subarray(0, 512))],
  ])('refuses %s', async (_name, bytes) => {
    expect((await unpack(bytes)).kind).toBe('archive-damaged');
  });

  it('stays within its folder, whatever the entries', async () => {
    const part = fc.constantFrom('a', 'b', 't', 'out', 'neighbour', '.');
    const joined = (parts: fc.Arbitrary<string>) =>
      fc.array(parts, { minLength: 1, maxLength: 4 }).map((all) => all.join('/'));
    const target = joined(fc.oneof(part, fc.constant('..')));
    const entry = fc.oneof(
      fc.record({ name: joined(part), symlink: target }),
      fc.record({ name: joined(part), symlink: fc.constantFrom('.', '..') }),
      fc.record({ name: joined(part), content: fc.constant('theirs') }),
    );
    const holds = async (entries: ArchiveEntry[], stripTopFolder: boolean) => {
      const { kind } = await unpack(tarOf(entries), { stripTopFolder });
      expect([undefined, 'archive-damaged']).toContain(kind);
    };
    await fc.assert(fc.asyncProperty(fc.array(entry, { maxLength: 6 }), fc.boolean(), holds), {
      numRuns: 300,
    });
  });

  it.each(['C:evil', 'a/file:stream', 'a/.. /b', 'a/NUL.txt'])('refuses %s on Windows', (name) => {
    expect(() => entryPath(name, 'win32')).toThrow('outside');
  });
});
