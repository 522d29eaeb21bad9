import { app, dialog } from 'electron';
import { text } from '../../shared/messages.js';
import type { Shell } from '../shell.js';
import type { Notice } from './notices.js';

/** Whether the user took the notice's action. */
export async function showNotice(
  notice: Notice,
  expected: boolean,
  { window }: Shell,
): Promise<boolean> {
  const { action, decline = text('update.ok'), ...texts } = notice;
  if (window.base.isDestroyed()) return false;
  const quitting = new AbortController();
  const close = () => quitting.abort();
  const options: Electron.MessageBoxOptions = {
    ...texts,
    buttons: action ? [action, decline] : [decline],
    cancelId: action ? 1 : 0,
    // A Return that was meant for the app must not restart it.
    defaultId: action && !expected ? 1 : 0,
    noLink: true,
    normalizeAccessKeys: true,
    signal: quitting.signal,
  };
  app.once('before-quit', close);
  const { response } = await (window.base.isVisible()
    ? dialog.showMessageBox(window.base, options)
    : dialog.showMessageBox(options));
  app.off('before-quit', close);
  return action !== undefined && response === 0 && !quitting.signal.aborted;
}
