import type { AppSpec, Manifest } from '../config/manifest.js';
import type { Failure } from '../shared/failure.js';
import type { TaskContext } from '../system/task-context.js';
import type { AnswerCall } from './calls/messages.js';

export interface StartContext extends TaskContext {
  manifest: Manifest;
  /** The per-user copy to run from, in place of the app's own folder. */
  workingDir?: string;
  /** Serves what the app's R or Python code asks of the shell. */
  answerCall?: AnswerCall;
  /** Shows a notice over the running app. True when the user accepts its choice. */
  tell?(notice: Notice): Promise<boolean>;
}

export interface Notice {
  title: string;
  detail: string;
  /** The words on its two buttons. */
  choice?: { accept: string; decline: string };
}

export interface Backend {
  /**
   * Races readiness against an early exit, the deadline and cancellation. It rejects with a
   * `FailureError` or the signal's reason, and leaves nothing running when it does.
   */
  start(app: AppSpec, context: StartContext): Promise<RunningApp>;
}

/** An interpreter that loads Shiny while the user chooses an app. */
export interface Spare {
  /** As a backend's start. Gives nothing if the app would not find all as in its own interpreter. */
  start(app: AppSpec, context: StartContext): Promise<RunningApp | undefined>;
  /** Does nothing once an app runs in it. It never rejects. */
  end(): Promise<void>;
}

/** `failure` is absent when the app ended on purpose, or was stopped. */
export interface AppExit {
  failure?: Failure;
}

export interface RunningApp {
  url: string;
  /** The window sends these to the origin of `url`, and nowhere else. */
  headers: Record<string, string>;
  /** Resolves once nothing of the app is left. It never rejects. */
  exited: Promise<AppExit>;
  /** May be called twice. */
  stop(): Promise<void>;
  /** The tail of the backend's output so far. */
  output(): string;
  /**
   * For an app that boots inside the page: an expression, evaluated there, whose promise gives
   * null once the app has connected, or the `Failure` that kept it from doing so.
   */
  bootProbe?: string;
  /** For an app that runs inside the page: takes each line of the page's console. */
  pageOutput?(line: string): void;
  /** When this differs from the last launch's, service workers and their caches are dropped. */
  contentVersion?: string;
  /** Makes a path that the user picked usable by a confined app, and gives it as the app sees it. */
  grantPath?(path: string, access: 'read' | 'write'): Promise<string>;
}
