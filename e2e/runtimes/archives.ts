import { execFileSync } from 'node:child_process';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Header } from 'tar';
import yazl from 'yazl';

export interface ArchiveEntry {
  name: string;
  content?: string | Buffer;
  mode?: number;
  symlink?: string;
  hardlink?: string;
}

export const ARCHIVE_TIME = new Date('2024-05-06T07:08:10Z');

/** A .tar.gz of exactly these entries, also ones that no archiver would write. */
export function tarOf(entries: ArchiveEntry[]): Buffer {
  const blocks = entries.flatMap(({ name, content = '', mode = 0o644, symlink, hardlink }) => {
    const body = Buffer.from(content);
    const plain = name.endsWith('/') ? 'Directory' : 'File';
    const type = symlink ? 'SymbolicLink' : hardlink ? 'Link' : plain;
    const [header, linkpath] = [Buffer.alloc(512), symlink ?? hardlink];
    const fields = { path: name, size: body.length, mode, linkpath, mtime: ARCHIVE_TIME };
    new Header({ ...fields, type }).encode(header);
    return [header, body, Buffer.alloc(-body.length & 511)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]), { level: 1 });
}

/** The same, packed by the real zstd. */
export const zstdTarOf = (entries: ArchiveEntry[]): Buffer =>
  execFileSync('zstd', ['-q'], { input: gunzipSync(tarOf(entries)), maxBuffer: Infinity });

/** The same as a .zip, which knows no hard links. */
export async function zipOf(entries: ArchiveEntry[]): Promise<Buffer> {
  const zip = new yazl.ZipFile();
  // The library refuses unsafe names, so each goes in as a stand-in of the same length.
  const standIn = (i: number) => `Q${i}`.padEnd(entries[i]!.name.length, 'Z');
  for (const [i, { content = '', mode = 0o644, symlink }] of entries.entries()) {
    const options = { mode: symlink ? 0o120777 : 0o100000 | mode, mtime: ARCHIVE_TIME };
    zip.addBuffer(Buffer.from(symlink ?? content), standIn(i), options);
  }
  zip.end();
  const bytes = (await buffer(zip.outputStream)).toString('latin1');
  const named = entries.reduce((all, { name }, i) => all.replaceAll(standIn(i), name), bytes);
  return Buffer.from(named, 'latin1');
}

/** The least that counts as a Python on this system, with `padding` files beside it. */
export const tinyPython = (padding: ArchiveEntry[] = []): Buffer =>
  tarOf([
    { name: `python/${process.platform === 'win32' ? 'python.exe' : 'bin/python3'}`, mode: 0o755 },
    ...padding.map((entry) => ({ ...entry, name: `python/${entry.name}` })),
  ]);
