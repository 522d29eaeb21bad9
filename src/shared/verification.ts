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
  result?: { id: string; ok: boolean; ms: number; error?: string };
  /** A PNG in base64. */
  screenshot?: string;
}
