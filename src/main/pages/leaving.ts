import { BrowserWindow, dialog, type MessageBoxSyncOptions, type WebContents } from 'electron';
import { text } from '../../shared/messages.js';
import { TIMED_OUT, within } from '../../system/waiting.js';
import type { Shell } from '../shell.js';
import { callSource } from './probes.js';

/** A page that has not answered by then is hung, and is left without a question. */
const ANSWER_MS = 5000;

/** Its first button leaves. */
export const leaveQuestion = (): MessageBoxSyncOptions => ({
  type: 'question',
  title: text('leaving.question'),
  message: text('leaving.question'),
  detail: text('leaving.warning'),
  buttons: [text('leaving.leave'), text('leaving.stay')],
  cancelId: 1,
});

/**
 * Sends `beforeunload` to each frame of these pages, and asks the user once if any objects.
 * Chromium would send it only as it closes a page, and Stay in one must keep all the others.
 */
export async function mayLeave(
  pages: WebContents[],
  { window, log }: Shell,
  signal: AbortSignal,
): Promise<boolean> {
  const objections = pages
    .filter((page) => !page.isDestroyed())
    .flatMap((page) =>
      page.mainFrame.framesInSubtree.map(async (frame) => {
        if ((await frame.executeJavaScript(callSource(objectsToLeaving))) === true) return page;
        throw new Error('No objection.');
      }),
    );
  const objector = await within(ANSWER_MS, Promise.any(objections)).catch(() => undefined);
  if (objector === TIMED_OUT) log.warn('The page does not answer, and is being closed.');
  if (!objector || objector === TIMED_OUT || objector.isDestroyed() || signal.aborted) return true;

  // The user has to see the work in question, also when the app is in the tray.
  window.raise();
  BrowserWindow.getAllWindows()
    .find((popup) => popup.webContents === objector)
    ?.showInactive();
  const { response } = await dialog.showMessageBox(window.base, { ...leaveQuestion(), signal });
  return response === 0;
}

/** Runs inside the page, so it must stand alone. */
function objectsToLeaving(): boolean {
  // Only an event of this class takes a handler's return value, and it has no constructor.
  const event = document.createEvent('BeforeUnloadEvent');
  event.initEvent('beforeunload', false, true);
  return !window.dispatchEvent(event) || event.returnValue !== '';
}
