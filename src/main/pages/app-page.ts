import type { BrowserWindow, WebContents } from 'electron';
import type { RunningApp } from '../../backends/backend.js';
import { startTimedOut } from '../../backends/supervise.js';
import type { AppSpec } from '../../config/manifest.js';
import type { Failure } from '../../shared/failure.js';
import { toFailure } from '../../system/failure.js';
import { isRecord } from '../../system/store.js';
import { deferred, TIMED_OUT, within } from '../../system/waiting.js';
import type { AppPage } from '../lifecycle/lifecycle.js';
import type { Shell } from '../shell.js';
import { dropStaleContent, governSession } from './app-session.js';
import { reloadOnNetworkChange, runAsIfShown } from './first-load.js';
import { governNavigation } from './navigation.js';
import { isAppAddress, type PagePolicy } from './policy.js';
import { afterPaint, callSource, hasSession } from './probes.js';

const ERR_ABORTED = -3;
const ERR_NETWORK_CHANGED = -21;

/** Loads a running app into the window, behind the lifecycle view. */
export function openAppPage(
  app: AppSpec,
  running: RunningApp,
  shell: Shell,
  view = shell.window.makeAppView(app),
): AppPage {
  const { config } = shell.manifest;
  const policy: PagePolicy = {
    appOrigin: new URL(running.url).origin,
    allowedOrigins: config.desktop.allowed_origins.map((url) => new URL(url).origin),
    network: config.permissions.network,
  };
  shell.window.addAppView(view);
  const contents = view.webContents;
  const popups = new Set<BrowserWindow>();
  const ready = deferred();
  const failed = deferred<Failure>();
  const closed = deferred();

  const releaseSession = governSession(contents.session, running, policy);
  governNavigation(contents, {
    policy,
    log: shell.log,
    popupOptions: shell.window.popupOptions(),
    onPopup(popup) {
      popups.add(popup.once('closed', () => popups.delete(popup)));
      shell.events.emit('contents', popup.webContents, 'popup');
    },
  });
  watchForFailure(contents, policy, failed.resolve);
  if (running.pageOutput) {
    // Electron 35 moved the text into the event.
    contents.on('console-message', (event, ...older) =>
      running.pageOutput?.(event.message ?? older[1]),
    );
  }
  const isReloading = watchReloads(contents, policy);
  shell.events.emit('page', { app, running, policy, contents });

  async function load(): Promise<void> {
    if (running.contentVersion) {
      await dropStaleContent(contents.session, app, running.contentVersion, shell.folders.userData);
    }
    if (contents.isDestroyed()) return;
    // Each document gets the probe, as a page may reload itself while it boots.
    contents.on('dom-ready', () => {
      contents.mainFrame.executeJavaScript(running.bootProbe ?? callSource(afterPaint)).then(
        (outcome) => (isRecord(outcome) ? failed.resolve(asFailure(outcome)) : ready.resolve()),
        () => {},
      );
    });
    runAsIfShown(contents, ready.promise);
    reloadOnNetworkChange(contents, Promise.race([ready.promise, closed.promise]));
    // Back must not lead to the blank page that warmed the renderer.
    contents.once('did-navigate', () => contents.navigationHistory.clear());
    contents.loadURL(running.url).catch(() => {});
    const { startup_timeout: timeout } = config.lifecycle;
    if ((await within(timeout, Promise.race([ready.promise, closed.promise]))) === TIMED_OUT) {
      failed.resolve(startTimedOut(timeout, running.output()));
    }
  }
  load().catch((error) => failed.resolve(toFailure(error)));

  return {
    ready: ready.promise,
    failed: failed.promise,
    isReloading,
    close() {
      closed.resolve();
      for (const popup of popups) popup.destroy();
      releaseSession();
      shell.window.closeAppView(contents);
    },
  };
}

function watchForFailure(contents: WebContents, policy: PagePolicy, fail: (f: Failure) => void) {
  contents.on('render-process-gone', (_event, { reason }) =>
    fail({
      kind: 'renderer-crashed',
      title: "The app's window stopped working.",
      advice: 'Restart the app to carry on.',
      log: `The page's process ended: ${reason}.`,
    }),
  );
  contents.once('did-navigate', (_event, url, status) => {
    if (status < 400 || status === 401 || !isAppAddress(url, policy)) return;
    fail({
      kind: 'page-failed',
      title: `The app could not build its page (error ${status}).`,
      advice: "Try again. If it keeps happening, send the details to the app's author.",
    });
  });
  contents.on('did-fail-load', (_event, code, description, url, isMainFrame) => {
    if (!isMainFrame || code === ERR_ABORTED) return;
    // The page itself, at any time. `reloadOnNetworkChange` sees to its files.
    if (code === ERR_NETWORK_CHANGED) return void contents.loadURL(url).catch(() => {});
    const failure = {
      kind: 'page-unreachable',
      title: `The page at ${URL.canParse(url) ? new URL(url).host : url} could not be loaded.`,
      advice: 'Try again. If the page is on the internet, check your connection first.',
      log: description,
    };
    // If the backend has just ended, its exit is the better explanation, and arrives meanwhile.
    setTimeout(fail, isAppAddress(url, policy) ? 1500 : 0, failure);
  });
}

function watchReloads(contents: WebContents, policy: PagePolicy): () => boolean {
  let navigations = 0;
  let settled = 0;
  let hadSession = false;
  contents.on('did-start-navigation', ({ isMainFrame, isSameDocument }) => {
    if (isMainFrame && !isSameDocument) navigations++;
  });
  const check = () => {
    const checked = navigations;
    if (!isAppAddress(contents.getURL(), policy)) return;
    contents.mainFrame.executeJavaScript(callSource(hasSession)).then(
      (has) => {
        hadSession ||= has === true;
        if (has) settled = Math.max(settled, checked);
      },
      () => {},
    );
  };
  // The second event also ends a navigation that left the page in place, such as a download.
  contents.on('dom-ready', check).on('did-stop-loading', check);
  return () => hadSession && navigations > settled;
}

function asFailure({ kind, title, advice, log }: Record<string, unknown>): Failure {
  const text = (value: unknown) => (typeof value === 'string' ? value.slice(-16_000) : '');
  return { kind: text(kind), title: text(title), advice: text(advice), log: text(log) };
}
