import type { EventEmitter } from 'node:events';
import type { WebContents } from 'electron';
import type { RunningApp } from '../backends/backend.js';
import type { AppSpec } from '../config/manifest.js';
import type { Installation } from './launch/installation.js';
import type { Lifecycle } from './lifecycle/lifecycle.js';
import type { ShellLog } from './log.js';
import type { PagePolicy } from './pages/policy.js';
import type { ShellWindow } from './window/shell-window.js';

export interface OpenPage {
  app: AppSpec;
  running: RunningApp;
  policy: PagePolicy;
  contents: WebContents;
  /** A listener of `page` may set this, to have it loaded in place of the app's first page. */
  startUrl?: string;
}

export interface ShellEvents {
  /** A page's contents have been made. They are destroyed when no longer shown. */
  contents: [contents: WebContents, role: 'lifecycle' | 'app' | 'popup'];
  /** An app is about to be loaded; its session is already under the policy. */
  page: [page: OpenPage];
}

/** What the features of the main process are given. */
export interface Shell extends Installation {
  log: ShellLog;
  lifecycle: Lifecycle;
  window: ShellWindow;
  events: EventEmitter<ShellEvents>;
  showLogs(): void;
}
