import fs from 'node:fs';
import path from 'node:path';
import { text } from '../../shared/messages.js';
import { messageOf } from '../../system/failure.js';
import { within } from '../../system/waiting.js';
import type { Notice, StartContext } from '../backend.js';
import { SaveFolder, type Delivery, type Written } from './save-folder.js';
import { copyPlainFile } from './without-links.js';

/** One write raises many events, so the copy waits for them to pass. */
const COPY_DELAY_MS = 250;
/** How long a notice about the very last copy holds up the app's end, so that it can be read. */
const LAST_NOTICE_MS = 20_000;

/** Copies out what a confined app saves, as it changes, and tells the user what went otherwise. */
export class Saves {
  readonly #folders: SaveFolder[] = [];
  readonly #written: Written = new Map();
  readonly #watchers = new Map<string, fs.FSWatcher | undefined>();
  /** The files whose last copy failed. They are tried again, but the user hears of each once. */
  readonly #failing = new Map<SaveFolder, string[]>();
  #work = Promise.resolve();
  #notices: Promise<unknown>[] = [];
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  /** What cannot be delivered is kept in `unsaved`. */
  constructor(
    private readonly unsaved: string,
    private readonly context: Pick<StartContext, 'log' | 'tell'>,
  ) {}

  /** From now on, what the app writes in `folder` arrives at `target` and beside it. */
  async add(folder: string, target: string): Promise<void> {
    await this.#deliverAll();
    const save = new SaveFolder(folder, target, this.#written);
    if (fs.existsSync(target)) await save.seed();
    this.#folders.push(save);
    this.#watch(folder);
  }

  /** Copies out the last changes. Call it once the app has ended. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const watcher of this.#watchers.values()) watcher?.close();
    clearTimeout(this.#timer);
    this.#notices = [];
    await this.#deliverAll();
    await within(LAST_NOTICE_MS, Promise.all(this.#notices));
  }

  #watch(folder: string): void {
    if (this.#isClosed || this.#watchers.has(folder)) return;
    const deliverSoon = () => {
      this.#timer ??= setTimeout(() => {
        this.#timer = undefined;
        void this.#deliverAll();
      }, COPY_DELAY_MS);
    };
    const giveUp = (error: unknown) =>
      this.context.log.warn(`Saved files will arrive only when the app ends: ${messageOf(error)}`);
    this.#watchers.set(folder, undefined);
    try {
      const watcher = fs.watch(folder, { persistent: false }, deliverSoon).on('error', giveUp);
      this.#watchers.set(folder, watcher);
    } catch (error) {
      giveUp(error);
    }
  }

  #inTurn(step: () => Promise<void>): Promise<void> {
    const report = (error: unknown) => this.context.log.error(`Saving: ${messageOf(error)}`);
    return (this.#work = this.#work.then(step).catch(report));
  }

  #deliverAll(): Promise<void> {
    return this.#inTurn(async () => {
      for (const save of this.#folders) {
        const { failed, diverted } = await save.deliver((folder) => this.#watch(folder));
        await this.#rescue(save, failed);
        const arrived = diverted.filter((name) => fs.existsSync(save.placeOf(name)));
        if (arrived.length > 0) this.#notices.push(this.#offerToReplace(save, arrived));
      }
    });
  }

  async #rescue(save: SaveFolder, failed: Delivery['failed']): Promise<void> {
    const folder = path.join(this.unsaved, path.basename(save.folder));
    const fresh = failed.find(({ name }) => !this.#failing.get(save)?.includes(name));
    this.#failing.set(
      save,
      failed.map(({ name }) => name),
    );
    let isKept = true;
    for (const { name } of failed) {
      const [copy, kept] = [path.join(save.folder, name), path.join(folder, name)];
      await fs.promises
        .mkdir(path.dirname(kept), { recursive: true })
        .then(() => copyPlainFile(copy, kept))
        .catch(() => (isKept = false));
    }
    if (!fresh) return;
    const advice = isKept ? text('saves.kept', { folder }) : text('saves.not-kept');
    this.#notices.push(this.#tellFailure(save.placeOf(fresh.name), advice, fresh.error));
  }

  async #offerToReplace(save: SaveFolder, names: string[]): Promise<void> {
    const shown = (name: string) => path.basename(save.placeOf(name));
    const data = { count: names.length, names: names.join(', ') };
    const agrees = await this.#tell({
      title: text('saves.taken', data),
      detail: text('saves.diverted', {
        folder: path.dirname(save.target),
        names: names.map(shown).join(', '),
      }),
      choice: { accept: text('saves.replace'), decline: text('saves.keep-both') },
    });
    if (!agrees) return;
    await this.#inTurn(async () => {
      for (const name of names) {
        const advice = text('saves.kept', { folder: save.placeOf(name) });
        await save.replace(name).catch((error) => void this.#tellFailure(name, advice, error));
      }
    });
  }

  #tellFailure(file: string, advice: string, error: unknown): Promise<boolean> {
    const detail = `${advice}\n\n${messageOf(error)}`;
    return this.#tell({ title: text('saves.failed', { file }), detail });
  }

  async #tell(notice: Notice): Promise<boolean> {
    this.context.log.warn(`${notice.title} ${notice.detail}`);
    return (await this.context.tell?.(notice)) ?? false;
  }
}
