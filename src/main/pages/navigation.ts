import { dialog, shell as system, type BrowserWindow, type WebContents } from 'electron';
import { messageOf } from '../../system/failure.js';
import type { Logger } from '../../system/task-context.js';
import { leaveQuestion } from './leaving.js';
import { judgeNavigation, judgePopup, mayLoad, type PagePolicy, type Verdict } from './policy.js';

export interface NavigationHost {
  policy: PagePolicy;
  log: Logger;
  popupOptions: Electron.BrowserWindowConstructorOptions;
  onPopup(popup: BrowserWindow): void;
}

/** Holds an app's page, and each pop-up that it opens, to the policy. */
export function governNavigation(contents: WebContents, host: NavigationHost): void {
  const { policy, log } = host;

  function staysInside(verdict: Verdict, url: string): boolean {
    if (verdict === 'system') {
      system.openExternal(url).catch((error) => log.warn(`No link opened: ${messageOf(error)}`));
    }
    // The scheme alone, as an address can hold a token.
    if (verdict === 'deny') log.warn(`Refused to open a ${url.split(':', 1)[0]} address.`);
    return verdict === 'inside';
  }

  const judge = (event: Electron.Event<{ url: string; isMainFrame: boolean }>) => {
    const { url, isMainFrame } = event;
    const allowed = isMainFrame
      ? staysInside(judgeNavigation(url, policy), url)
      : mayLoad(url, policy);
    if (!allowed) event.preventDefault();
  };
  contents.on('will-frame-navigate', judge);
  contents.on('will-redirect', judge);

  contents.setWindowOpenHandler(({ url }) =>
    staysInside(judgePopup(url, policy), url)
      ? { action: 'allow', overrideBrowserWindowOptions: { ...host.popupOptions, show: false } }
      : { action: 'deny' },
  );
  contents.on('did-create-window', (popup, { url }) => {
    governNavigation(popup.webContents, host);
    showOnceItHasAPage(popup, url);
    host.onPopup(popup);
  });

  // WebRTC would pass by the request filter.
  if (!policy.network) contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
  contents.on('will-prevent-unload', (event) => {
    if (dialog.showMessageBoxSync(leaveQuestion()) === 0) event.preventDefault();
  });
}

/** A pop-up that turns out to be a download, or a redirect to the outside, is never seen. */
function showOnceItHasAPage(popup: BrowserWindow, url: string): void {
  popup.removeMenu();
  if (url === 'about:blank') return popup.show();
  const { webContents: contents } = popup;
  let downloads = 0;
  const closeIfEmpty = () => {
    if (!popup.isDestroyed() && downloads === 0 && !popup.isVisible()) popup.destroy();
  };
  // The window owns the save dialog, so it has to outlast the download.
  const onDownload = (_event: Electron.Event, item: Electron.DownloadItem, from: WebContents) => {
    if (from !== contents) return;
    downloads++;
    item.once('done', () => {
      downloads--;
      closeIfEmpty();
    });
  };
  const { session } = contents;
  session.on('will-download', onDownload);
  popup.once('closed', () => session.off('will-download', onDownload));
  contents.once('did-navigate', () => popup.show());
  // Loading stops a moment before a download is announced.
  contents.once('did-stop-loading', () => setTimeout(closeIfEmpty, 2000));
}
