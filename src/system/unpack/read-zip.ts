import { text } from 'node:stream/consumers';
import zlib from 'node:zlib';
import yauzl, { type Entry as ZipEntry, type ZipFile } from 'yauzl';
import type { TreeWriter } from './tree-writer.js';

const FILE_TYPE = 0o170000;
const SYMBOLIC_LINK = 0o120000;
const MAX_LINK_LENGTH = 4096;

/** Feeds a .zip to the writer. `advance` gets the share that is done, and may throw to stop. */
export async function readZip(
  archive: string,
  writer: TreeWriter,
  advance: (share: number) => void,
): Promise<void> {
  // yauzl ends a stream that holds more than its entry declares.
  const zip = await yauzl.openPromise(archive, { validateEntrySizes: true });
  for await (const entry of zip.eachEntry()) {
    if (!writer.skips(entry.fileName)) await addEntry(zip, entry, writer);
    advance(zip.entriesRead / zip.entryCount);
  }
}

async function addEntry(zip: ZipFile, entry: ZipEntry, writer: TreeWriter): Promise<void> {
  const { fileName, uncompressedSize } = entry;
  const mode = entry.externalFileAttributes >>> 16;
  if (fileName.endsWith('/')) return writer.addFolder(fileName);
  if ((mode & FILE_TYPE) === SYMBOLIC_LINK && uncompressedSize <= MAX_LINK_LENGTH) {
    return writer.addSymbolicLink(fileName, await text(await zip.openReadStreamPromise(entry)));
  }
  writer.beginFile(fileName, uncompressedSize, mode, entry.getLastModDate());
  // Node has `crc32` from version 20.15 on.
  const canCheck = typeof zlib.crc32 === 'function';
  let crc = 0;
  for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
    writer.write(chunk);
    if (canCheck) crc = zlib.crc32(chunk, crc);
  }
  writer.endFile();
  if (canCheck && crc !== entry.crc32) throw new Error(`${fileName} is damaged`);
}
