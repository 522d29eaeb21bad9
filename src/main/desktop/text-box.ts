import path from 'node:path';
import { app, BrowserWindow, Menu, WebContentsView, type WebContents } from 'electron';
import { LIFECYCLE_SCHEME } from '../../shared/ipc.js';
import { TEXT_BOX_CHANNEL, type TextQuestion } from '../../shared/page-dialogs.js';
import { deferred } from '../../system/waiting.js';
import { hardenedPreferences } from '../pages/hardening.js';
import { lifecycleSession } from '../pages/lifecycle-scheme.js';
import type { Shell } from '../shell.js';
import { discardView } from '../window/discard-view.js';
import { contextTemplate } from './context-template.js';

// A host of its own, as Chromium zooms all pages of a host together.
const ADDRESS = `${LIFECYCLE_SCHEME}://text-box/text-box.html`;

const dismissals = new WeakMap<WebContents, () => void>();

/**
 * Asks for a line of text in a box over the page, as no native dialog takes text. Gives null when
 * the user cancels, the page goes, or another question about it comes.
 */
export async function askForText(
  shell: Shell,
  page: WebContents,
  question: TextQuestion,
): Promise<string | null> {
  const window = BrowserWindow.fromWebContents(page) ?? shell.window.base;
  const answer = deferred<string | null>();
  const cancel = () => answer.resolve(null);
  dismissals.get(page)?.();
  dismissals.set(page, cancel);

  const view = new WebContentsView({
    webPreferences: {
      ...hardenedPreferences(false),
      session: lifecycleSession(shell),
      preload: path.join(shell.shellFolder, 'preload', 'text-box.cjs'),
    },
  });
  const { webContents: box } = view;
  box.ipc.handle(TEXT_BOX_CHANNEL, () => ({ ...question, translation: shell.translation }));
  box.ipc.on(TEXT_BOX_CHANNEL, (_event, typed: unknown) =>
    answer.resolve(typeof typed === 'string' ? typed : null),
  );
  box.on('will-navigate', (event) => event.preventDefault());
  box.on('context-menu', (_event, clicked) => {
    const template = contextTemplate(clicked, {});
    if (template.length > 0) Menu.buildFromTemplate(template).popup();
  });

  const { contentView } = window;
  const cover = () => view.setBounds({ ...contentView.getBounds(), x: 0, y: 0 });
  const focus = () => box.isDestroyed() || box.focus();
  const listeners: [NodeJS.EventEmitter, string, () => void][] = [
    [contentView, 'bounds-changed', cover],
    [window, 'focus', focus],
    [window, 'close', cancel],
    [app, 'before-quit', cancel],
    [box, 'render-process-gone', cancel],
    [page, 'render-process-gone', cancel],
    [page, 'destroyed', cancel],
  ];
  for (const [emitter, event, listener] of listeners) emitter.on(event, listener);
  view.setBackgroundColor('#00000000');
  contentView.addChildView(view);
  cover();
  box.loadURL(ADDRESS).then(focus, cancel);

  const typed = await answer.promise;
  for (const [emitter, event, listener] of listeners) emitter.off(event, listener);
  discardView(window, view);
  if (!page.isDestroyed()) page.focus();
  return typed;
}

/** A page that waits in `prompt()` can neither reload nor leave until it has its answer. */
export const dismissTextBox = (page: WebContents): void => dismissals.get(page)?.();
