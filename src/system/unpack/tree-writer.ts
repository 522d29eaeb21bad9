import fs from 'node:fs';
import path from 'node:path';
import { codeOf, attempt } from '../failure.js';
import { isInside } from '../folders.js';
import { entryPath } from './entry-path.js';

export class LimitError extends Error {}

export interface Limits {
  maxBytes: number;
  maxEntries: number;
}

/**
 * Writes an archive's entries below an empty folder. No symbolic link exists until the last file
 * is written, so no entry can be steered through one.
 */
export class TreeWriter {
  #bytes = 0;
  #entries = 0;
  #open: { descriptor: number; mtime?: Date } | undefined;
  readonly #folders = new Set<string>();
  readonly #links = new Map<string, string>();

  constructor(
    readonly root: string,
    readonly limits: Limits,
    /** The readers ask this first, so that they need not inflate an entry that is left out. */
    readonly skips: (name: string) => boolean = () => false,
  ) {}

  addFolder(name: string): void {
    this.#makeFolder(this.#pathOf(name));
  }

  /** The readers see to it that no more than `size` bytes follow. */
  beginFile(name: string, size: number, mode: number, mtime?: Date): void {
    this.#count(size);
    const file = this.#filePath(name);
    // Of the archive's permissions only "executable" counts: no setuid, nothing that others can write.
    this.#open = { descriptor: fs.openSync(file, 'w', mode & 0o111 ? 0o755 : 0o644), mtime };
  }

  write(chunk: Uint8Array): void {
    if (this.#open) fs.writeFileSync(this.#open.descriptor, chunk);
  }

  endFile(): void {
    if (!this.#open) return;
    const { descriptor, mtime } = this.#open;
    this.#open = undefined;
    try {
      // Python ignores a compiled file once the modification time of its source has changed.
      if (mtime && mtime.getTime() >= 0) fs.futimesSync(descriptor, mtime, mtime);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  addHardLink(name: string, existingName: string): void {
    this.#copy(path.join(this.root, ...entryPath(existingName)), this.#filePath(name));
  }

  addSymbolicLink(name: string, target: string): void {
    this.#links.set(this.#filePath(name), target);
  }

  /** Makes the links that lead to something within `top`, and returns the names of the others. */
  finishLinks(top: string): string[] {
    const links = [...this.#links].filter(
      ([link, target]) =>
        !path.isAbsolute(target) && isInside(top, path.resolve(path.dirname(link), target)),
    );
    const forbidden = links.filter(([link, target]) => !trySymlink(target, link));
    for (const [link, target] of forbidden) this.#copyTarget(link, target);
    // A harmless-looking `a/../x` leaves the folder when `a` is itself a link.
    const realTop = fs.realpathSync.native(top);
    const strays = links.filter(([link]) => !leadsInto(realTop, link));
    const kept = new Set(links.map(([link]) => link));
    for (const [link] of strays) fs.rmSync(link, { force: true });
    for (const [link] of strays) kept.delete(link);
    return [...this.#links.keys()]
      .filter((link) => !kept.has(link))
      .map((link) => path.relative(this.root, link));
  }

  #copyTarget(link: string, target: string): void {
    const source = path.resolve(path.dirname(link), target);
    if (fs.statSync(source, { throwIfNoEntry: false })?.isFile()) this.#copy(source, link);
  }

  #copy(source: string, file: string): void {
    this.#count(fs.statSync(source).size);
    fs.copyFileSync(source, file);
  }

  #count(bytes: number): void {
    if ((this.#bytes += bytes) > this.limits.maxBytes) throw new LimitError();
  }

  #pathOf(name: string): string {
    if (++this.#entries > this.limits.maxEntries) throw new LimitError();
    return path.join(this.root, ...entryPath(name));
  }

  #filePath(name: string): string {
    const file = this.#pathOf(name);
    if (file === this.root) throw new Error('an entry has no name');
    this.#makeFolder(path.dirname(file));
    return file;
  }

  #makeFolder(folder: string): void {
    if (this.#folders.has(folder)) return;
    fs.mkdirSync(folder, { recursive: true });
    this.#folders.add(folder);
  }
}

/** False where links cannot be made: on Windows without the privilege, and on FAT. */
function trySymlink(target: string, link: string): boolean {
  try {
    fs.symlinkSync(target, link);
    return true;
  } catch (error) {
    if (codeOf(error) === 'EPERM') return false;
    throw error;
  }
}

const leadsInto = (folder: string, link: string) =>
  attempt(() => isInside(folder, fs.realpathSync.native(link)));
