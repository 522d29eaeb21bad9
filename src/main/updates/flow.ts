import type { Manifest } from '../../config/manifest.js';
import { messageOf } from '../../system/failure.js';
import type { Logger } from '../../system/task-context.js';
import { updateNotices, type Notice } from './notices.js';
import { RefusedUpdate, type Update, type UpdateSource } from './source.js';

export interface FlowPorts {
  /** Whether the user took the action. A notice that is not `expected` may interrupt typing. */
  show: (notice: Notice, expected: boolean) => Promise<boolean>;
  /** Undefined ends the display. */
  showProgress(percent: number | undefined): void;
  /** False if the user stays with the page's unsaved work. */
  mayLeave(): Promise<boolean>;
  /** Final. Resolves once no backend is left. */
  stopBackend(): Promise<void>;
  quit(): void;
  log: Logger;
}

/** Check, ask, download, ask, install: the same for each source. No method rejects. */
export class UpdateFlow {
  readonly #notices;
  readonly #settings;
  #isBusy = false;
  /** The user waits for an answer, so failures are shown and not only logged. */
  #isWatched = false;
  #download: { percent: number; controller: AbortController } | undefined;
  #downloaded: Update | undefined;

  constructor(
    private readonly source: UpdateSource,
    { name, version, config }: Pick<Manifest, 'name' | 'version' | 'config'>,
    private readonly ports: FlowPorts,
  ) {
    this.#notices = updateNotices(name, version);
    this.#settings = config.updates;
  }

  get installsAtQuit(): boolean {
    return this.#settings.auto_install && this.#downloaded !== undefined;
  }

  async run(cause: 'startup' | 'menu'): Promise<void> {
    this.#isWatched ||= cause === 'menu';
    if (this.#isBusy) return cause === 'menu' ? this.#offerToStop() : undefined;
    this.#isBusy = true;
    try {
      this.#downloaded ??= await this.#obtain();
      if (this.#downloaded && (await this.#wantsRestart(this.#downloaded))) await this.#restart();
    } finally {
      this.#isBusy = this.#isWatched = false;
    }
  }

  async installAtQuit(): Promise<void> {
    await this.#install(false).catch((error) => this.#logFailure('installed', error));
  }

  async #obtain(): Promise<Update | undefined> {
    const { show, log } = this.ports;
    let update: Update | undefined;
    try {
      update = await this.source.check();
    } catch (error) {
      this.#logFailure(error instanceof RefusedUpdate ? 'trusted' : 'looked for', error);
      if (this.#isWatched) await show(this.#notices.failed('check', error), true);
      return undefined;
    }
    log.info(
      update ? `An update is available: ${update.version ?? 'newer'}.` : 'There is no update.',
    );
    if (!update) {
      if (this.#isWatched) await show(this.#notices.upToDate(), true);
      return undefined;
    }
    if (this.source.moveFirst) return this.#offerToMove(update, this.source.moveFirst);
    if (!this.#settings.auto_download) {
      if (!(await show(this.#notices.available(update), this.#isWatched))) return undefined;
      this.#isWatched = true;
    }
    return (await this.#fetch()) ? update : undefined;
  }

  async #offerToMove(update: Update, move: () => void): Promise<undefined> {
    const { ports } = this;
    if (!(await ports.show(this.#notices.mustMove(update), this.#isWatched))) return;
    try {
      if (await ports.mayLeave()) move();
    } catch (error) {
      this.#logFailure('installed', error);
      await ports.show(this.#notices.failed('install', error), true);
    }
  }

  async #fetch(): Promise<boolean> {
    const download = (this.#download = { percent: 0, controller: new AbortController() });
    const { signal } = download.controller;
    const onProgress = (percent: number) => this.ports.showProgress((download.percent = percent));
    try {
      onProgress(0);
      await this.source.download(onProgress, signal).finally(() => {
        this.#download = undefined;
        this.ports.showProgress(undefined);
      });
      this.ports.log.info('The update has been downloaded.');
      return true;
    } catch (error) {
      if (signal.aborted) return false;
      this.#logFailure('downloaded', error);
      if (this.#isWatched) await this.ports.show(this.#notices.failed('download', error), true);
      return false;
    }
  }

  async #offerToStop(): Promise<void> {
    const download = this.#download;
    if (download && (await this.ports.show(this.#notices.downloading(download.percent), false))) {
      download.controller.abort();
    }
  }

  async #wantsRestart(update: Update): Promise<boolean> {
    // With both settings on, an update needs nothing of the user.
    if (this.installsAtQuit && !this.#isWatched) return false;
    return this.ports.show(this.#notices.ready(update, this.installsAtQuit), false);
  }

  async #restart(): Promise<void> {
    if (!(await this.ports.mayLeave())) return;
    try {
      await this.#install(true);
    } catch (error) {
      this.#logFailure('installed', error);
      await this.ports.show(this.#notices.failed('install', error), true);
      this.source.restart();
    }
    this.ports.quit();
  }

  async #install(restart: boolean): Promise<void> {
    this.#downloaded = undefined;
    // A live R or Python would hold the very files that get replaced.
    await this.ports.stopBackend();
    this.ports.log.info('The backend has ended. Installing the update.');
    await this.source.install({ restart });
  }

  #logFailure(step: string, error: unknown): void {
    // The updater's errors go on with whole responses and stacks.
    this.ports.log.warn(`An update could not be ${step}: ${messageOf(error).split('\n', 1)[0]}`);
  }
}
