import type { EventEmitter } from 'node:events';
import path from 'node:path';
import { app, BaseWindow, nativeTheme, WebContentsView, type WebContents } from 'electron';
import type { AppSpec } from '../../config/manifest.js';
import { LIFECYCLE_ORIGIN } from '../../shared/ipc.js';
import type { LifecycleState } from '../../shared/states.js';
import { deferred } from '../../system/waiting.js';
import type { Installation } from '../launch/installation.js';
import { backgroundOf } from '../lifecycle/assets.js';
import { sessionOf } from '../pages/app-session.js';
import { hardenedPreferences } from '../pages/hardening.js';
import { lifecycleSession } from '../pages/lifecycle-scheme.js';
import { afterPaint, callSource } from '../pages/probes.js';
import type { ShellEvents } from '../shell.js';
import { discardView } from './discard-view.js';

/** A stop that is over sooner than this is not worth a page of its own. */
const STOPPING_VIEW_DELAY_MS = 150;
const MAX_LIFECYCLE_CRASHES = 3;

/**
 * The one window. The lifecycle view covers the app's view until the app has something to show,
 * so nothing flashes; then it is destroyed, so it costs no memory.
 */
export class ShellWindow {
  readonly base: BaseWindow;
  /** May keep the close button from quitting, by returning true. */
  interceptClose: () => boolean = () => false;
  #painted = deferred();
  #lifecycleView: WebContentsView | undefined;
  #appView: WebContentsView | undefined;
  #state: LifecycleState | undefined;
  #crashes = 0;

  constructor(
    private readonly installation: Installation,
    private readonly events: EventEmitter<ShellEvents>,
    options: Electron.BaseWindowConstructorOptions,
  ) {
    const { manifest } = installation;
    this.base = new BaseWindow({
      title: manifest.name,
      width: manifest.config.window.width,
      height: manifest.config.window.height,
      backgroundColor: this.#background(),
      ...options,
    });
    // The window's own resize event comes before its content area has its new size.
    this.base.contentView.on('bounds-changed', () => this.#layOut());
    this.base.on('focus', () => this.activeContents?.focus());
  }

  /** Resolves once the first page can be seen. */
  get painted(): Promise<void> {
    return this.#painted.promise;
  }

  get lifecycleContents(): WebContents | undefined {
    return this.#lifecycleView?.webContents;
  }

  get appContents(): WebContents | undefined {
    return this.#appView?.webContents;
  }

  /** The page that the user sees. */
  get activeContents(): WebContents | undefined {
    return this.lifecycleContents ?? this.appContents;
  }

  raise(): void {
    if (this.base.isMinimized()) this.base.restore();
    this.base.show();
    this.base.focus();
  }

  render(state: LifecycleState): void {
    this.#state = state;
    const { manifest } = this.installation;
    const current = 'appId' in state && manifest.apps.find(({ id }) => id === state.appId);
    this.base.setTitle(
      current && manifest.isSuite ? `${current.name} – ${manifest.name}` : manifest.name,
    );
    this.base.setProgressBar(taskbarProgress(state));
    if (state.view === 'running') return this.#uncover();
    this.base.setBackgroundColor(this.#background());
    if (state.view === 'stopping') setTimeout(() => this.#cover(), STOPPING_VIEW_DELAY_MS);
    else this.#cover();
  }

  /** A view for an app, which is not yet in the window. */
  makeAppView(spec: AppSpec): WebContentsView {
    const view = new WebContentsView({
      webPreferences: { ...this.#appPreferences(), session: sessionOf(spec) },
    });
    // What a page that sets no background expects.
    view.setBackgroundColor('#ffffff');
    return view;
  }

  /** Puts it under the lifecycle view. */
  addAppView(view: WebContentsView): void {
    this.closeAppView(this.appContents);
    this.#appView = view;
    this.#add(view, 'app', 0);
  }

  closeAppView(contents: WebContents | undefined): void {
    if (!this.#appView || contents !== this.appContents) return;
    const view = this.#appView;
    this.#appView = undefined;
    discardView(this.base, view);
  }

  popupOptions(): Electron.BrowserWindowConstructorOptions {
    // Overrides the features with which `window.open` could disguise a pop-up.
    const plain = {
      frame: true,
      transparent: false,
      alwaysOnTop: false,
      kiosk: false,
      closable: true,
    };
    // A link opened with Ctrl or the middle button does not inherit the session, nor its policy.
    const webPreferences = { ...this.#appPreferences(), session: this.appContents?.session };
    return { ...plain, fullscreen: false, opacity: 1, webPreferences };
  }

  #appPreferences(): Electron.WebPreferences {
    return {
      ...hardenedPreferences(this.installation.allowsDevTools),
      preload: this.#preload('app'),
      // Despite its name, in a sandboxed page this only runs the preload in each frame.
      nodeIntegrationInSubFrames: true,
      // Chromium's PDF viewer.
      plugins: true,
    };
  }

  #cover(): void {
    if (this.#lifecycleView || this.base.isDestroyed()) return;
    const view = new WebContentsView({
      webPreferences: {
        ...hardenedPreferences(this.installation.allowsDevTools),
        session: lifecycleSession(this.installation),
        preload: this.#preload('lifecycle'),
      },
    });
    view.setBackgroundColor(this.#background());
    this.#lifecycleView = view;
    const { webContents: contents } = view;
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.once('did-stop-loading', () => {
      const resolve = () => this.#painted.resolve();
      contents.mainFrame.executeJavaScript(callSource(afterPaint)).then(resolve, resolve);
    });
    contents.on('render-process-gone', () => {
      if (this.#lifecycleView !== view) return;
      this.#lifecycleView = undefined;
      discardView(this.base, view);
      if (++this.#crashes > MAX_LIFECYCLE_CRASHES) app.quit();
      else setImmediate(() => this.#state && this.render(this.#state));
    });
    contents.once('did-finish-load', () => (this.#crashes = 0));
    this.#add(view, 'lifecycle');
    contents.loadURL(`${LIFECYCLE_ORIGIN}/lifecycle.html`).catch(() => {});
    if (this.base.isFocused()) contents.focus();
  }

  #uncover(): void {
    const view = this.#lifecycleView;
    this.#lifecycleView = undefined;
    if (view) discardView(this.base, view);
    this.#painted.resolve();
    if (this.base.isFocused()) this.appContents?.focus();
  }

  #add(view: WebContentsView, role: 'lifecycle' | 'app', index?: number): void {
    this.base.contentView.addChildView(view, index);
    this.#layOut();
    // Where the app's page has closed itself, the lifecycle decides what follows.
    view.webContents.once('destroyed', () => {
      if (view === this.#appView) this.#appView = undefined;
      else if (view === this.#lifecycleView) {
        this.#lifecycleView = undefined;
        app.quit();
      } else return;
      if (!this.base.isDestroyed()) this.base.contentView.removeChildView(view);
    });
    this.events.emit('contents', view.webContents, role);
  }

  #layOut(): void {
    const { width, height } = this.base.contentView.getBounds();
    for (const view of [this.#lifecycleView, this.#appView]) {
      view?.setBounds({ x: 0, y: 0, width, height });
    }
  }

  #background(): string {
    const view = this.#state?.view ?? 'splash';
    return backgroundOf(this.installation.manifest, view, nativeTheme.shouldUseDarkColors);
  }

  #preload(name: string): string {
    return path.join(this.installation.shellFolder, 'preload', `${name}.cjs`);
  }
}

/** Below 0, Electron shows no bar. */
const taskbarProgress = (state: LifecycleState): number =>
  state.view === 'progress' && state.percent !== undefined ? Math.min(state.percent / 100, 1) : -1;
