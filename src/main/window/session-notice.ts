import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { WebContentsView, webFrameMain, type BaseWindow, type WebFrameMain } from 'electron';
import { LIFECYCLE_SCHEME } from '../../shared/ipc.js';
import { NOTICE_CHANNEL, type NoticeContent, type NoticeRequest } from '../../shared/notice.js';
import { hardenedPreferences } from '../pages/hardening.js';
import { lifecycleSession } from '../pages/lifecycle-scheme.js';
import { callSource } from '../pages/probes.js';
import { untilSessionEnds, untilSessionReturns } from '../pages/session-probes.js';
import type { OpenPage, Shell } from '../shell.js';
import { discardView } from './discard-view.js';
import { lastError } from './last-error.js';

// A host of its own, as Chromium zooms all pages of a host together.
const ADDRESS = `${LIFECYCLE_SCHEME}://notice/notice.html`;
const WIDTH = 640;
const MARGIN = 16;
/** Keeps a page that only claims to lose its session from opening notices without pause. */
const PAUSE_MS = 100;
/** Enough of the output's end to find that place again. */
const MARK_CHARS = 500;

/**
 * The notice is a view of the shell's over the page. So the page can neither read the error nor
 * press the buttons: all that it can do is have the notice shown.
 * Gives the way to read what the app has printed since the page's last load.
 */
export function showNoticeWhenSessionEnds(
  window: BaseWindow,
  page: OpenPage,
  shell: Shell,
): () => string {
  const { contents, running, policy } = page;
  let shown: { frameId: number; close(): void } | undefined;
  let documents = 0;
  let outputMark = '';
  const close = () => {
    shown?.close();
    shown = undefined;
  };

  function outputOfThisPage(): string {
    const output = running.output();
    const marked = output.indexOf(outputMark);
    return marked < 0 ? output : output.slice(marked + outputMark.length);
  }

  async function watch(frame: WebFrameMain): Promise<void> {
    const [watched, frameId] = [documents, frame.frameTreeNodeId];
    while (frame.origin === policy.appOrigin) {
      const outcome: unknown = await frame.executeJavaScript(callSource(untilSessionEnds));
      if (outcome !== 'silent' && outcome !== 'announced') return;
      const returned = frame.executeJavaScript(callSource(untilSessionReturns)).catch(() => {});
      await delay(PAUSE_MS);
      await whenUncovered(shell);
      if (watched !== documents || contents.isDestroyed()) return;
      shell.log.info("The page's session has ended.");
      if (outcome === 'silent' && !shown) {
        const showsError = shell.manifest.config.lifecycle.error_show_logs;
        const error = showsError ? lastError(outputOfThisPage()) : undefined;
        const content = { error, translation: shell.translation };
        const actions = { reload: () => contents.reload(), viewLogs: () => shell.showLogs() };
        const dismiss = () => {
          close();
          contents.focus();
        };
        shown = { frameId, close: openNotice(window, content, { ...actions, dismiss }, shell) };
      }
      await returned;
      if (watched !== documents) return;
      if (shown?.frameId === frameId) close();
    }
  }

  let startMark = '';
  contents.on('did-start-navigation', ({ isMainFrame }) => {
    if (isMainFrame) startMark = running.output().slice(-MARK_CHARS);
  });
  contents.on('did-navigate', () => {
    documents++;
    outputMark = startMark;
    if (shown && window.isFocused()) contents.focus();
    close();
  });
  contents.on('dom-ready', () => void watch(contents.mainFrame).catch(() => {}));
  contents.on('did-frame-finish-load', (_event, isMainFrame, processId, routingId) => {
    const frame = isMainFrame ? undefined : webFrameMain.fromId(processId, routingId);
    if (frame && shown?.frameId === frame.frameTreeNodeId) close();
    if (frame) watch(frame).catch(() => {});
  });
  contents.once('destroyed', close);
  return outputOfThisPage;
}

/** A session can end while the splash is still up. */
function whenUncovered({ lifecycle }: Shell): Promise<void> {
  let unsubscribe: () => void;
  return new Promise<void>((resolve) => {
    unsubscribe = lifecycle.subscribe(({ view }) => {
      if (view !== 'splash' && view !== 'progress') resolve();
    });
  }).then(() => unsubscribe());
}

/** Gives the way to close it. */
function openNotice(
  window: BaseWindow,
  content: NoticeContent,
  actions: Record<Exclude<NoticeRequest, number>, () => void>,
  shell: Shell,
): () => void {
  const view = new WebContentsView({
    webPreferences: {
      ...hardenedPreferences(false),
      session: lifecycleSession(shell),
      preload: path.join(shell.shellFolder, 'preload', 'notice.cjs'),
    },
  });
  const { webContents: contents } = view;
  const { contentView } = window;
  let wanted = 120;
  function layOut(): void {
    const room = contentView.getBounds();
    const width = Math.max(Math.min(WIDTH, room.width - 2 * MARGIN), 0);
    const height = Math.max(Math.min(wanted, room.height - 2 * MARGIN), 0);
    const x = Math.round((room.width - width) / 2);
    view.setBounds({ x, y: room.height - height - MARGIN, width, height });
  }

  contents.ipc.on(NOTICE_CHANNEL, (_event, request: NoticeRequest) => {
    if (typeof request !== 'number') return actions[request]();
    wanted = Math.ceil(request);
    layOut();
  });
  contents.on('will-navigate', (event) => event.preventDefault());
  view.setBackgroundColor('#00000000');
  contentView.on('bounds-changed', layOut).addChildView(view);
  layOut();
  contents
    .loadURL(ADDRESS)
    .then(() => {
      contents.send(NOTICE_CHANNEL, content);
      if (window.isFocused()) contents.focus();
    })
    .catch(() => {});
  return () => {
    contentView.off('bounds-changed', layOut);
    discardView(window, view);
  };
}
