import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { Parser, type ReadEntry } from 'tar';
import { LimitError, type TreeWriter } from './tree-writer.js';

const CHUNK = 256 * 1024;
// A header, its padding and a long name.
const OVERHEAD_PER_ENTRY = 2048;

/** Feeds a .tar.gz to the writer. `advance` gets the share that is done, and may throw to stop. */
export async function readTar(
  archive: string,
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

  const gunzip = createGunzip({ chunkSize: CHUNK });
  const input = fs.createReadStream(archive, { highWaterMark: CHUNK });
  // Its errors also end the loop below.
  const reading = pipeline(input, gunzip).catch(() => {});
  try {
    for await (const chunk of gunzip as AsyncIterable<Buffer>) {
      if ((budget -= chunk.length) < 0) throw new LimitError();
      parser.write(chunk);
      if (problem) throw problem;
      advance(input.bytesRead / size);
    }
  } finally {
    await reading;
  }
  parser.end();
  if (problem) throw problem;
  if (!sawEnd) throw new Error('the archive ends too early');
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
