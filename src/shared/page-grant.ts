/** Asked once by each document in an app's window, before the preload gives it anything. */
export const PAGE_GRANT_CHANNEL = 'page:grant';

export interface PageGrant {
  appOrigin: string;
  /** The config's `desktop.bridge`. */
  hasBridge: boolean;
}
