/** Set by `shinydesk verify`: the shell then answers its own questions, reports and quits. */
export const VERIFY_VARIABLE = 'SHINYDESK_VERIFY';

export interface VerifyRequest {
  /** An empty folder for Chromium's profile, so that an open copy of the app is no obstacle. */
  profile: string;
  screenshot: boolean;
}

/** Starts the line of standard output that holds a `VerifyReport` as JSON. */
export const REPORT_PREFIX = 'SHINYDESK_REPORT ';

export interface VerifyReport {
  /** Every app of the manifest. */
  appIds: string[];
  /** Absent when the app asked for is none of them. */
  result?: { id: string; ok: boolean; ms: number; error?: string; warnings?: string[] };
  /** The app's own folder, for the command line to look for writes once the app has ended. */
  sourceFolder?: string;
  /** A PNG in base64. */
  screenshot?: string;
}

/** The function of each document that gives its `PageReport`, as `(view, patienceMs)`. */
export const PAGE_WATCH = '__shinydeskReport';

export interface PageReport {
  session: 'none' | 'coming' | 'open' | 'closed';
  /** Nothing is left to wait for in this view. */
  isSettled: boolean;
  /** Since the last change. */
  quietMs: number;
  /** The uncaught errors so far. */
  thrown: string[];
  /** Each visible output that shows an error, with that error. */
  failed: string[];
  /** The visible outputs that show no value. */
  working: string[];
  /** The text of a document that is the server's error page. */
  errorPage?: string;
}
