import { dialog } from 'electron';
import type { Notice } from '../../backends/backend.js';
import { text } from '../../shared/messages.js';
import type { Shell } from '../shell.js';

/** Shows a backend's notices over the window, one at a time. */
export function noticeTeller(whenShell: Promise<Shell>): (notice: Notice) => Promise<boolean> {
  let last = Promise.resolve(false);
  async function show({ title, detail, choice }: Notice): Promise<boolean> {
    const { window } = await whenShell;
    window.raise();
    const { response } = await dialog.showMessageBox(window.base, {
      type: 'warning',
      title: text('saves.title'),
      message: title,
      detail,
      ...(choice && { buttons: [choice.decline, choice.accept], cancelId: 0 }),
      noLink: true,
      normalizeAccessKeys: true,
    });
    return response === 1;
  }
  // The window may be gone by then. The log has each notice too.
  return (notice) => (last = last.then(() => show(notice)).catch(() => false));
}
