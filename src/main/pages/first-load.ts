// What a page needs until it is first shown.
import type { WebContents } from 'electron';

/** Under the lifecycle view a page counts as hidden: it paints nothing, and its timers crawl. */
export function runAsIfShown(contents: WebContents, until: Promise<void>): void {
  const wake = () => contents.setBackgroundThrottling(false);
  // Each new document starts out hidden again.
  contents.on('did-navigate', wake);
  void until.then(() => {
    if (!contents.isDestroyed()) contents.off('did-navigate', wake).setBackgroundThrottling(true);
  });
}

/** Chromium drops even loopback requests when a VPN or a container's network comes or goes. */
export function reloadOnNetworkChange(contents: WebContents, until: Promise<void>): void {
  const { webRequest } = contents.session;
  webRequest.onErrorOccurred(({ error, resourceType }) => {
    // For the page itself there may be nothing to reload yet: `watchForFailure` loads it again.
    if (error !== 'net::ERR_NETWORK_CHANGED' || resourceType === 'mainFrame') return;
    if (!contents.isDestroyed()) contents.reload();
  });
  void until.then(() => webRequest.onErrorOccurred(null));
}
