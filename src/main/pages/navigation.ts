import {
  dialog,
  shell as system,
  type BrowserWindow,
  type WebContents,
  type WebFrameMain,
} from 'electron';
import { messageOf } from '../../system/failure.js';
import type { Logger } from '../../system/task-context.js';
import { closeIfEmpty, showOnceItHasAPage } from './empty-popups.js';
import { leaveQuestion } from './leaving.js';
import { judgeNavigation, judgePopup, mayLoad, type PagePolicy, type Verdict } from './policy.js';

export interface NavigationHost {
  policy: PagePolicy;
  log: Logger;
  popupOptions: Electron.BrowserWindowConstructorOptions;
  onPopup(popup: BrowserWindow): void;
  /** Whether a frame holds the whole app, so that its links count as the window's. */
  holdsApp(frame: WebFrameMain): boolean;
}

/** Holds an app's page, and each pop-up that it opens, to the policy. */
export function governNavigation(
  contents: WebContents,
  host: NavigationHost,
  popupWindow?: BrowserWindow,
): void {
  const { policy, log } = host;

  function staysInside(verdict: Verdict, url: string): boolean {
    if (verdict === 'system') {
      system.openExternal(url).catch((error) => log.warn(`No link opened: ${messageOf(error)}`));
    }
    // The scheme alone, as an address can hold a token.
    if (verdict === 'deny') log.warn(`Refused to open a ${url.split(':', 1)[0]} address.`);
    return verdict === 'inside';
  }

  const judge = (event: Electron.Event<Electron.WebContentsWillFrameNavigateEventParams>) => {
    const { url, isMainFrame } = event;
    // For another site, the event names the empty frame that would take this one's place.
    const frame = contents.mainFrame.framesInSubtree.find(
      ({ frameTreeNodeId }) => frameTreeNodeId === event.frame?.frameTreeNodeId,
    );
    const isOwnMailLink = url.startsWith('mailto:') && frame?.origin === policy.appOrigin;
    const isLink = isMainFrame || isOwnMailLink || (frame && host.holdsApp(frame));
    if (isLink ? staysInside(judgeNavigation(url, policy), url) : mayLoad(url, policy)) return;
    event.preventDefault();
    if (isMainFrame && popupWindow) void closeIfEmpty(popupWindow);
  };
  contents.on('will-frame-navigate', judge);
  contents.on('will-redirect', judge);

  contents.setWindowOpenHandler(({ url }) =>
    staysInside(judgePopup(url, policy), url)
      ? { action: 'allow', overrideBrowserWindowOptions: { ...host.popupOptions, show: false } }
      : { action: 'deny' },
  );
  contents.on('did-create-window', (popup, { url }) => {
    governNavigation(popup.webContents, host, popup);
    showOnceItHasAPage(popup, url);
    host.onPopup(popup);
  });

  // WebRTC would pass by the request filter.
  if (!policy.network) contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
  contents.on('will-prevent-unload', (event) => {
    if (dialog.showMessageBoxSync(leaveQuestion()) === 0) event.preventDefault();
  });
}
