import type { Translation } from './messages.js';

export const NOTICE_CHANNEL = 'notice';

/** A button, or the height in pixels that the notice needs. */
export type NoticeRequest = 'reload' | 'viewLogs' | 'dismiss' | number;

export interface NoticeContent {
  /** In R's or Python's own words. */
  error?: string;
  translation?: Translation;
}

/** `window.notice`, which exists only on the page that says that a session has ended. */
export interface NoticeBridge {
  ask(request: NoticeRequest): void;
  listen(listener: (content: NoticeContent) => void): void;
}
