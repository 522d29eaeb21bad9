import type { WebContents } from 'electron';
import type { Shell } from '../shell.js';

/** The blank page with which a view or a pop-up began is nothing to go back to. */
export function canGoBack({ navigationHistory: history }: WebContents): boolean {
  if (!history.canGoBack()) return false;
  return /^(http|blob)/.test(history.getEntryAtIndex(history.getActiveIndex() - 1).url);
}

export function goBack(page: WebContents): void {
  if (canGoBack(page)) page.navigationHistory.goBack();
}

export function goForward({ navigationHistory: history }: WebContents): void {
  if (history.canGoForward()) history.goForward();
}

/** Outside macOS the keys come with a window's menu bar, and a pop-up has none. */
export function setUpHistoryKeys({ events }: Shell): void {
  if (process.platform === 'darwin') return;
  events.on('contents', (contents, role) => {
    if (role !== 'popup') return;
    contents.on('before-input-event', (_event, { type, key, alt, control, shift, meta }) => {
      if (type !== 'keyDown' || !alt || control || shift || meta) return;
      if (key === 'ArrowLeft') goBack(contents);
      if (key === 'ArrowRight') goForward(contents);
    });
  });
}
