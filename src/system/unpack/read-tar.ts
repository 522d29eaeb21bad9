import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { Parser, type ReadEntry } from 'tar';
import { LimitError, type TreeWriter } from './tree-writer.js';

const CHUNK = 256 * 1024;
// A header, its padding and a long name.
const OVERHEAD_PER_ENTRY = 2048;
const INFLATERS = { 'tar.gz': gunzip, 'tar.zst': unzstd };

/** Feeds a packed tar to the writer. `advance` gets the share that is done, and may throw to stop. */
export async function readTar(
  archive: string,
  format: keyof typeof INFLATERS,
  writer: TreeWriter,
  advance: (share: number) => void,
): Promise<void> {
  const { size } = fs.statSync(archive);
  const { maxBytes, maxEntries } = writer.limits;
  let budget = maxBytes + maxEntries * OVERHEAD_PER_ENTRY;
  let problem: Error | undefined;
  let sawEnd = false;

  // The parser calls back synchronously, so what the writer throws comes out of `write`.
  const parser = new Parser({
    strict: true,
    filter: (name) => !writer.skips(name),
    onReadEntry: (entry) => addEntry(entry, writer),
  });
  parser.on('error', (error: Error) => (problem ??= error));
  parser.on('nullBlock', () => (sawEnd = true));

  const input = fs.createReadStream(archive, { highWaterMark: CHUNK });
  await INFLATERS[format](input, (chunk) => {
    if ((budget -= chunk.length) < 0) throw new LimitError();
    parser.write(chunk);
    if (problem) throw problem;
    advance(input.bytesRead / size);
  });
  parser.end();
  if (problem) throw problem;
  if (!sawEnd) throw new Error('the archive ends too early');
}

async function gunzip(input: fs.ReadStream, take: (chunk: Buffer) => void): Promise<void> {
  const output = createGunzip({ chunkSize: CHUNK });
  // Its errors also end the loop below.
  const reading = pipeline(input, output).catch(() => {});
  try {
    for await (const chunk of output as AsyncIterable<Buffer>) take(chunk);
  } finally {
    await reading;
  }
}

// Node has zstd of its own only from version 22.15. This decoder does not check a frame's sum, so
// a changed bit shows only by the sum of the whole file.
async function unzstd(input: fs.ReadStream, take: (chunk: Buffer) => void): Promise<void> {
  const { Decompress } = await import('fzstd');
  const decoder = new Decompress((chunk) => take(Buffer.from(chunk)));
  for await (const chunk of input as AsyncIterable<Buffer>) decoder.push(chunk);
  decoder.push(new Uint8Array(), true);
}

function addEntry(entry: ReadEntry, writer: TreeWriter): void {
  const { path, type, linkpath = '' } = entry;
  if (type === 'File' || type === 'OldFile' || type === 'ContiguousFile') {
    writer.beginFile(path, entry.size, entry.mode ?? 0, entry.mtime);
    entry.on('end', () => writer.endFile());
    entry.on('data', (chunk) => writer.write(chunk));
    return;
  }
  if (type === 'Directory') writer.addFolder(path);
  if (type === 'SymbolicLink') writer.addSymbolicLink(path, linkpath);
  if (type === 'Link') writer.addHardLink(path, linkpath);
  // Devices and pipes are left out.
  entry.resume();
}
