import fs from 'node:fs';
import path from 'node:path';
import { text, type Value } from '../../shared/messages.js';
import { badArchive, formatSize, isDiskError, tooLarge } from '../download/failures.js';
import { move, removeTree } from '../moving.js';
import type { TaskContext } from '../task-context.js';
import { LimitError, TreeWriter, type Limits } from './tree-writer.js';

export interface Unpacking extends Partial<Limits> {
  /** A .tar.gz, .tar.zst or .zip, whatever its name. */
  archive: string;
  /** Absent or empty. It appears whole, or not at all. */
  destination: string;
  /** What it is, in an end user's words: "R 4.6.1". */
  label: Value;
  /** When all of the archive lies in one folder, that folder becomes the destination. */
  stripTopFolder?: boolean;
  /** Entries to leave out, by their name in the archive. */
  skip?: (name: string) => boolean;
  /** Where the archive came from, for errors. */
  origin?: string;
}

/** Unpacks within limits, writing nothing outside the destination and keeping no link out of it. */
export async function unpackArchive(unpacking: Unpacking, context: TaskContext): Promise<void> {
  const { archive, label, origin = archive, maxBytes = 4e9, maxEntries = 200_000 } = unpacking;
  const destination = path.resolve(unpacking.destination);
  fs.mkdirSync(path.dirname(destination), { recursive: true });
  const scratch = fs.mkdtempSync(`${destination}.`);
  const writer = new TreeWriter(path.join(scratch, 't'), { maxBytes, maxEntries }, unpacking.skip);

  let shown: number | undefined;
  const advance = (share: number) => {
    context.signal.throwIfAborted();
    const percent = Math.floor(share * 100);
    if (percent !== shown)
      context.report({ detail: text('progress.unpacking', { what: label }), percent });
    shown = percent;
  };

  try {
    advance(0);
    fs.mkdirSync(writer.root);
    const format = archiveFormat(archive);
    if (format === 'zip') await (await import('./read-zip.js')).readZip(archive, writer, advance);
    else if (format)
      await (await import('./read-tar.js')).readTar(archive, format, writer, advance);
    else throw new Error('it is no .tar.gz, .tar.zst or .zip archive');
    const top = unpacking.stripTopFolder ? topFolder(writer.root) : writer.root;
    for (const link of writer.finishLinks(top)) {
      context.log.info(`${origin}: left out the link ${link}, whose target is not in it.`);
    }
    if (fs.existsSync(destination)) fs.rmdirSync(destination);
    await move(top, destination);
  } catch (error) {
    context.signal.throwIfAborted();
    if (isDiskError(error)) throw error;
    if (!(error instanceof LimitError)) throw badArchive(label, origin, error);
    throw tooLarge(label, origin, `${formatSize(maxBytes)} in ${maxEntries} files, once unpacked`);
  } finally {
    writer.endFile();
    await removeTree(scratch);
  }
}

export function archiveFormat(file: string): 'tar.gz' | 'tar.zst' | 'zip' | undefined {
  const magic = Buffer.alloc(4);
  const descriptor = fs.openSync(file, 'r');
  try {
    fs.readSync(descriptor, magic);
  } finally {
    fs.closeSync(descriptor);
  }
  if (magic.toString('latin1', 0, 2) === 'PK') return 'zip';
  // CRAN's packages for macOS are such files, though their names end in .tgz.
  if (magic.toString('hex') === '28b52ffd') return 'tar.zst';
  return magic.toString('hex', 0, 2) === '1f8b' ? 'tar.gz' : undefined;
}

function topFolder(root: string): string {
  const [first, ...others] = fs
    .readdirSync(root, { withFileTypes: true })
    // What macOS adds to an archive.
    .filter(({ name }) => !/^(\._|\.DS_Store$|__MACOSX$)/.test(name));
  return first?.isDirectory() && others.length === 0 ? path.join(root, first.name) : root;
}
