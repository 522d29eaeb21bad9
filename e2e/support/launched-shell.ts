import fs from 'node:fs';
import path from 'node:path';
import { expect, type ElectronApplication, type Page } from '@playwright/test';
import { LIFECYCLE_ORIGIN } from '../../src/shared/ipc.js';
import { codeSender } from './shell-code.js';

/** A shell under Playwright. */
export class LaunchedShell {
  readonly pid: number;
  /** The exit code, once the process has ended. */
  readonly exited: Promise<number | null>;
  /** Ask this and not the system, as the id of an ended shell soon names another process. */
  isRunning = true;
  readonly #send: ReturnType<typeof codeSender>;

  constructor(
    readonly electron: ElectronApplication,
    readonly userData: string,
    pid: number,
  ) {
    this.pid = pid;
    this.#send = codeSender(electron);
    electron.evaluate = (run: unknown, arg?: unknown) => this.#send(run, arg)();
    const child = electron.process();
    child.once('exit', () => (this.isRunning = false));
    this.exited = new Promise((resolve) => child.once('exit', resolve));
  }

  /** Runs code in the shell. Gives a function that reads its result as that is by then. */
  async follow<Result, Arg>(run: (modules: typeof Electron, arg: Arg) => Result, arg?: Arg) {
    const read: () => Promise<Result> = this.#send(run, arg);
    await read();
    return read;
  }

  /** The lifecycle page, once it shows this view. */
  async view(name: string, timeout?: number): Promise<Page> {
    await expect.poll(() => this.#shown(), { timeout }).toMatch(new RegExp(`^${name}\\b`));
    return this.pages(LIFECYCLE_ORIGIN)[0]!;
  }

  /** The app's page, once the lifecycle view has made way for it. An error view fails at once. */
  async appPage(timeout = 120_000): Promise<Page> {
    let errors = 0;
    const isSettled = async () => {
      const shown = await this.#shown();
      // The error view lingers for a moment after Retry.
      errors = shown.startsWith('error') ? errors + 1 : 0;
      return shown === 'app' || errors > 30;
    };
    await expect.poll(isSettled, { timeout, intervals: [100] }).toBe(true);
    expect(await this.#shown()).toBe('app');
    return this.pages('http://127.0.0.1')[0]!;
  }

  pages(urlPrefix = ''): Page[] {
    return this.electron
      .windows()
      .filter((page) => !page.isClosed() && page.url().startsWith(urlPrefix));
  }

  /** Clicks the application menu's item with this label. */
  async clickMenu(label: string): Promise<void> {
    await this.electron.evaluate(({ Menu, BaseWindow }, wanted) => {
      const all = (menu?: Electron.Menu | null): Electron.MenuItem[] =>
        (menu?.items ?? []).flatMap((item) => [item, ...all(item.submenu)]);
      const item = all(Menu.getApplicationMenu()).find(
        (each) => each.label.replace('&', '') === wanted,
      );
      if (!item) throw new Error(`No menu item is labelled ${wanted}.`);
      item.click(undefined, BaseWindow.getAllWindows().at(-1));
    }, label);
  }

  /** Takes downloads back from Playwright, which otherwise saves them with no dialog. */
  async useNativeDownloads(page: Page): Promise<void> {
    const session = await page.context().newCDPSession(page);
    await session.send('Browser.setDownloadBehavior', { behavior: 'default' });
  }

  log(): string {
    const file = path.join(this.userData, 'logs', 'main.log');
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
  }

  /** Quits as the menu does, and gives the exit code. */
  async quit(): Promise<number | null> {
    await this.electron.evaluate(({ app }) => void setImmediate(() => app.quit())).catch(() => {});
    return this.exited;
  }

  async #shown(): Promise<string> {
    const [page] = this.pages(LIFECYCLE_ORIGIN);
    if (!page) return this.pages('http://127.0.0.1').length > 0 ? 'app' : 'nothing';
    const describe = () =>
      document.body.dataset.view === 'error'
        ? `error: ${document.body.textContent?.replaceAll(/\s+/g, ' ')}`
        : (document.body.dataset.view ?? 'nothing');
    return page.evaluate(describe).catch(() => 'nothing');
  }
}
