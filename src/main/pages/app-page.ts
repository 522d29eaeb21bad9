import type { BrowserWindow, WebContents } from 'electron';
import type { RunningApp } from '../../backends/backend.js';
import { startTimedOut } from '../../backends/supervise.js';
import type { AppSpec } from '../../config/manifest.js';
import { failure, type Failure } from '../../shared/failure.js';
import { toFailure } from '../../system/failure.js';
import { isRecord } from '../../system/store.js';
import { deferred, TIMED_OUT, within } from '../../system/waiting.js';
import type { AppPage } from '../lifecycle/lifecycle.js';
import type { OpenPage, Shell } from '../shell.js';
import { hasFatalError } from '../window/last-error.js';
import { showNoticeWhenSessionEnds } from '../window/session-notice.js';
import { isAppFrame } from './app-frame.js';
import { dropStaleContent, governSession } from './app-session.js';
import { reloadOnNetworkChange, runAsIfShown } from './first-load.js';
import { governNavigation } from './navigation.js';
import { mayLeave } from './leaving.js';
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
    holdsApp: (frame) => isAppFrame(frame, { app, policy }),
    onPopup(popup) {
      popups.add(popup.once('closed', () => popups.delete(popup)));
      showNoticeWhenSessionEnds(
        popup,
        { app, running, policy, contents: popup.webContents },
        shell,
      );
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
  const page: OpenPage = { app, running, policy, contents };
  const outputOfPage = showNoticeWhenSessionEnds(shell.window.base, page, shell);
  shell.events.emit('page', page);

  async function load(): Promise<void> {
    await dropStaleContent(contents.session, page, shell);
    if (contents.isDestroyed()) return;
    // Each document gets the probe, as a page may reload itself while it boots.
    contents.on('dom-ready', () => {
      contents.mainFrame.executeJavaScript(running.bootProbe ?? callSource(afterPaint)).then(
        (outcome) => (isRecord(outcome) ? failed.resolve(bootFailure(outcome)) : ready.resolve()),
        () => {},
      );
    });
    runAsIfShown(contents, ready.promise);
    reloadOnNetworkChange(contents, Promise.race([ready.promise, closed.promise]));
    // Back must not lead to the blank page that warmed the renderer.
    contents.once('did-navigate', () => contents.navigationHistory.clear());
    contents.loadURL(page.startUrl ?? running.url).catch(() => {});
    const { startup_timeout: timeout } = config.lifecycle;
    if ((await within(timeout, Promise.race([ready.promise, closed.promise]))) === TIMED_OUT) {
      failed.resolve(startTimedOut(timeout, running.output()));
    }
  }
  load().catch((error) => failed.resolve(toFailure(error)));

  return {
    ready: ready.promise,
    failed: failed.promise,
    closedItself: whenDestroyed(contents, policy),
    mayLeave: (signal) =>
      mayLeave([contents, ...[...popups].map((popup) => popup.webContents)], shell, signal),
    isReloading,
    stoppedAtError: () => Boolean(config.container.image) && hasFatalError(outputOfPage()),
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
    fail(
      failure('renderer-crashed', {
        advice: 'advice.restart-window',
        log: `The page's process ended: ${reason}.`,
      }),
    ),
  );
  contents.once('did-navigate', (_event, url, status) => {
    if (status < 400 || status === 401 || !isAppAddress(url, policy)) return;
    fail(failure('page-failed', { status }));
  });
  contents.on('did-fail-load', (_event, code, log, url, isMainFrame) => {
    if (!isMainFrame || code === ERR_ABORTED) return;
    // This reloads the page itself. `reloadOnNetworkChange` does so when one of its files is lost.
    if (code === ERR_NETWORK_CHANGED) return void contents.loadURL(url).catch(() => {});
    const host = URL.canParse(url) ? new URL(url).host : url;
    const unreachable = failure('page-unreachable', { host, advice: 'advice.retry-page', log });
    // If the backend has just ended, its exit is the better explanation, and arrives meanwhile.
    setTimeout(fail, isAppAddress(url, policy) ? 1500 : 0, unreachable);
  });
}

function whenDestroyed(contents: WebContents, policy: PagePolicy): AppPage['closedItself'] {
  let byApp = true;
  contents.on('did-navigate', (_event, url) => (byApp = isAppAddress(url, policy)));
  return new Promise((resolve) => contents.once('destroyed', () => resolve({ byApp })));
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

/** The page is not trusted, so all that is taken from its report is the end of the log. */
const bootFailure = ({ log }: Record<string, unknown>) =>
  failure('start-failed', { log: typeof log === 'string' ? log.slice(-16_000) : '' });
