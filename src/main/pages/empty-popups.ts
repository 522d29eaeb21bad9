import type { BrowserWindow, WebContents } from 'electron';
import { callSource, isBlank } from './probes.js';

/** A pop-up that turns out to be a download, or a redirect to the outside, leaves no window. */
export function showOnceItHasAPage(popup: BrowserWindow, url: string): void {
  popup.removeMenu();
  const { webContents: contents } = popup;
  let downloads = 0;
  const close = () => void (downloads === 0 && closeIfEmpty(popup));
  // The window owns the save dialog, so it has to outlast the download.
  const onDownload = (event: Electron.Event, item: Electron.DownloadItem, from: WebContents) => {
    if (from !== contents) return;
    // One that has already failed is never done.
    if (event.defaultPrevented) return close();
    downloads++;
    item.once('done', () => {
      downloads--;
      close();
    });
  };
  const { session } = contents;
  session.on('will-download', onDownload);
  popup.once('closed', () => session.off('will-download', onDownload));
  // Its opener may write into it at any time, and nothing tells of that.
  if (url === 'about:blank') return popup.show();
  contents.once('did-navigate', () => popup.show());
  // Loading stops a moment before a download is announced.
  contents.once('did-stop-loading', () =>
    setTimeout(() => popup.isDestroyed() || popup.isVisible() || close(), 2000),
  );
}

/** Closes a pop-up that has no page, and into which its opener has written nothing. */
export async function closeIfEmpty(popup: BrowserWindow): Promise<void> {
  if (popup.isDestroyed()) return;
  const { mainFrame } = popup.webContents;
  const isEmpty =
    !popup.isVisible() && !mainFrame.url.startsWith('http')
      ? !popup.isMinimized()
      : await mainFrame.executeJavaScript(callSource(isBlank)).catch(() => false);
  if (isEmpty === true && !popup.isDestroyed()) popup.destroy();
}
