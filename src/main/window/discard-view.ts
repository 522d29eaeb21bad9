import { webContents, type BaseWindow, type WebContents, type WebContentsView } from 'electron';

/** Takes a view out of its window, and ends its page. */
export function discardView(window: BaseWindow, view: WebContentsView): void {
  const contents = view.webContents as WebContents | undefined;
  const isAlive = contents && !contents.isDestroyed();
  if (!window.isDestroyed()) {
    // Alt gives the keyboard to the menu bar. On losing it, the bar hands it back to the view that
    // had it, and Electron crashes if that view has left the window. So the bar must lose it first.
    const isInMenuBar = window.isFocused() && !webContents.getFocusedWebContents();
    if (isInMenuBar && isAlive && !contents.isCrashed()) contents.focus();
    window.contentView.removeChildView(view);
  }
  if (isAlive) contents.close();
}
