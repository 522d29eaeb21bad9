import path from 'node:path';
import { WebContentsView, type WebContents } from 'electron';
import { FIND_CHANNEL, type FindNews } from '../../shared/find.js';
import { LIFECYCLE_SCHEME } from '../../shared/ipc.js';
import { isRecord } from '../../system/store.js';
import { hardenedPreferences } from '../pages/hardening.js';
import { lifecycleSession } from '../pages/lifecycle-scheme.js';
import type { Shell } from '../shell.js';
import { discardView } from '../window/discard-view.js';

// Chromium zooms all pages of a host together. The bar has a fixed size, so it has its own host.
const ADDRESS = `${LIFECYCLE_SCHEME}://find/find.html`;
const WIDTH = 400;
const HEIGHT = 48;
const MARGIN = 18;

/** Find in page. The bar is a view over the app's, which exists only while it is open. */
export class FindBar {
  #view: WebContentsView | undefined;
  #text = '';

  constructor(private readonly shell: Shell) {
    shell.window.base.contentView.on('bounds-changed', () => this.#layOut());
    shell.lifecycle.subscribe(() => this.#close());
    shell.events.on('page', ({ contents }) => {
      contents.on('did-navigate', () => this.#close());
      contents.on('found-in-page', (_event, { activeMatchOrdinal: current, matches: total }) =>
        this.#tell({ kind: 'matches', current, total }),
      );
    });
  }

  open(): void {
    if (!this.#page) return;
    if (this.#view) return this.#focus();
    const view = new WebContentsView({
      webPreferences: {
        ...hardenedPreferences(false),
        session: lifecycleSession(this.shell),
        preload: path.join(this.shell.shellFolder, 'preload', 'find.cjs'),
      },
    });
    this.#view = view;
    const { webContents: contents } = view;
    contents.ipc.on(FIND_CHANNEL, (_event, request: unknown) => this.#serve(request));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('render-process-gone', () => this.#close());
    view.setBackgroundColor('#00000000');
    this.shell.window.base.contentView.addChildView(view);
    this.#layOut();
    contents.loadURL(ADDRESS).then(
      () => {
        this.#focus();
        if (this.#view === view) this.#search(this.#text);
      },
      () => {},
    );
  }

  step(forward: boolean): void {
    if (!this.#view) this.open();
    else if (this.#text) this.#page?.findInPage(this.#text, { forward, findNext: false });
  }

  get #page(): WebContents | undefined {
    const { lifecycle, window } = this.shell;
    return lifecycle.state.view === 'running' ? window.appContents : undefined;
  }

  #serve(request: unknown): void {
    const { action, text } = isRecord(request) ? request : ({} as Record<string, unknown>);
    if (action === 'search' && typeof text === 'string') this.#search(text);
    else if (action === 'close') this.#close();
    else if (action === 'next' || action === 'previous') this.step(action === 'next');
  }

  #search(text: string): void {
    this.#text = text;
    // Despite its name, `findNext` begins a new search.
    if (text) this.#page?.findInPage(text, { findNext: true });
    else this.#page?.stopFindInPage('clearSelection');
  }

  #focus(): void {
    this.#view?.webContents.focus();
    this.#tell({ kind: 'opened', text: this.#text, translation: this.shell.translation });
  }

  #close(): void {
    const view = this.#view;
    if (!view) return;
    this.#view = undefined;
    discardView(this.shell.window.base, view);
    this.#page?.stopFindInPage('keepSelection');
    this.#page?.focus();
  }

  #tell(news: FindNews): void {
    this.#view?.webContents.send(FIND_CHANNEL, news);
  }

  #layOut(): void {
    if (!this.#view) return;
    const room = this.shell.window.base.contentView.getBounds().width;
    const width = Math.min(WIDTH, room);
    this.#view.setBounds({ x: Math.max(room - width - MARGIN, 0), y: 6, width, height: HEIGHT });
  }
}
