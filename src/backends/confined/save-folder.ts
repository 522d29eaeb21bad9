import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../../system/failure.js';
import { atRealPath, copyPlainFile, lstatOf, plainFileStamp } from './without-links.js';

/** What one pass over a save folder has to tell. */
export interface Delivery {
  failed: { name: string; error: unknown }[];
  /** The names that were taken by something that the user did not pick. */
  diverted: string[];
}

/** By path: the stamp of each file that this launch has put among the user's, or "folder". */
export type Written = Map<string, string>;

const FOLDER = 'folder';

/**
 * Stands in for the folder in which the user chose to save one file. Only that file is replaced.
 * Others that are named after it arrive beside it, under a free name where theirs is taken. The
 * rest go into a new folder there, as a name such as `.Rprofile` would be a way out of confinement.
 */
export class SaveFolder {
  /** By path within `folder`: each entry's stamp when it was last copied. */
  readonly #copied = new Map<string, string>();
  /** Where each name at the top of `folder` goes. */
  readonly #places = new Map<string, string>();
  readonly #stem: string;
  #others: string | undefined;

  /** Both paths are real ones. */
  constructor(
    readonly folder: string,
    readonly target: string,
    private readonly written: Written,
  ) {
    this.#stem = path.parse(target).name;
  }

  /** Shows the app what the picked file holds now. */
  async seed(): Promise<void> {
    const name = path.basename(this.target);
    await copyPlainFile(this.target, path.join(this.folder, name), 0o666);
    this.#copied.set(name, plainFileStamp(path.join(this.folder, name)));
  }

  /** Copies out what has changed. `onFolder` is told of each folder before that is read. */
  async deliver(onFolder: (folder: string) => void): Promise<Delivery> {
    const delivery: Delivery = { failed: [], diverted: [] };
    const present = new Map(stampsBelow(this.folder, onFolder));
    for (const [name, stamp] of present) {
      if (this.#copied.get(name) === stamp) continue;
      try {
        const [top = ''] = name.split(path.sep);
        if (!this.#places.has(top)) {
          const isDiverted = await this.#choosePlace(top, present.get(top) === FOLDER);
          if (isDiverted) delivery.diverted.push(top);
        }
        await this.#copy(name, stamp === FOLDER);
        this.#copied.set(name, stamp);
      } catch (error) {
        const isStillThere = lstatOf(path.join(this.folder, name))?.isFile();
        if (isStillThere) delivery.failed.push({ name, error });
      }
    }
    const gone = [...this.#copied.keys()].filter((name) => !present.has(name));
    for (const name of gone.toReversed()) await this.#takeBack(name);
    return delivery;
  }

  /** Where an entry of the folder arrives. */
  placeOf(name: string): string {
    const [top = '', ...below] = name.split(path.sep);
    return path.join(this.#places.get(top) ?? this.#beside(top), ...below);
  }

  /** Gives a diverted entry its own name. A folder that had the name is set aside, not removed. */
  async replace(name: string): Promise<void> {
    const [from, to] = [this.placeOf(name), this.#beside(name)];
    await atRealPath(to, (held) => {
      const sibling = (file: string) => path.join(path.dirname(held), path.basename(file));
      const hasFolder = [from, to].some((file) => lstatOf(sibling(file))?.isDirectory());
      if (hasFolder && lstatOf(held)) fs.renameSync(held, sibling(freePath(to)));
      fs.renameSync(sibling(from), held);
    });
    this.#places.set(name, to);
    this.written.set(to, stampOf(to));
  }

  #beside(name: string): string {
    return path.join(path.dirname(this.target), name);
  }

  /** True where the name's own place is taken. */
  async #choosePlace(name: string, isFolder: boolean): Promise<boolean> {
    const wanted = this.#beside(name);
    if (!name.startsWith(this.#stem) || /^\p{L}/u.test(name.slice(this.#stem.length))) {
      this.#others ??= freePath(this.#beside(`${this.#stem} files`));
      await makeFolder(this.#others);
      this.#places.set(name, path.join(this.#others, name));
      return false;
    }
    const isPicked = wanted === this.target && !isFolder;
    const isTaken = !isPicked && lstatOf(wanted) !== undefined && !this.#isOurs(wanted);
    this.#places.set(name, isTaken ? freePath(wanted) : wanted);
    return isTaken;
  }

  async #copy(name: string, isFolder: boolean): Promise<void> {
    const place = this.placeOf(name);
    await (isFolder ? makeFolder(place) : copyPlainFile(path.join(this.folder, name), place));
    this.written.set(place, stampOf(place));
  }

  /** What the app removes again, such as a database's journal, does not stay with the user. */
  async #takeBack(name: string): Promise<void> {
    const place = this.placeOf(name);
    this.#copied.delete(name);
    this.#places.delete(name);
    if (place === this.target || !this.#isOurs(place)) return;
    const remove = this.written.get(place) === FOLDER ? fs.rmdirSync : fs.unlinkSync;
    await atRealPath(place, remove).catch(() => {});
    if (path.dirname(place) !== this.#others) return;
    await atRealPath(this.#others, fs.rmdirSync).catch(() => {});
  }

  #isOurs(place: string): boolean {
    return this.written.get(place) === stampOf(place);
  }
}

const stampOf = (file: string) => (lstatOf(file)?.isDirectory() ? FOLDER : plainFileStamp(file));

/** Plain files and folders with their stamps, each folder before its content. */
function* stampsBelow(
  root: string,
  onFolder: (folder: string) => void,
  below = '',
): Generator<[name: string, stamp: string]> {
  const folder = path.join(root, below);
  if (stampOf(folder) !== FOLDER) return;
  onFolder(folder);
  for (const entry of attempt(() => fs.readdirSync(folder)) ?? []) {
    const name = path.join(below, entry);
    const stamp = stampOf(path.join(root, name));
    if (stamp) yield [name, stamp];
    if (stamp === FOLDER) yield* stampsBelow(root, onFolder, name);
  }
}

const makeFolder = (folder: string) =>
  atRealPath(folder, (held) => {
    if (!lstatOf(held)?.isDirectory()) fs.mkdirSync(held);
  });

/** The path itself, or else as "name (2).ext" with the first number that is free. */
function freePath(wanted: string): string {
  const { dir, name, ext } = path.parse(wanted);
  let free = wanted;
  for (let count = 2; lstatOf(free); count++) free = path.join(dir, `${name} (${count})${ext}`);
  return free;
}
