/** What an app's pages may do. All is denied that these functions do not allow. */
export interface PagePolicy {
  appOrigin: string;
  /** Sign-in origins, which may load inside the window. */
  allowedOrigins: string[];
  /** False holds the page to its own origin. */
  network: boolean;
}

export type Verdict = 'inside' | 'system' | 'deny';

/** Where a window's top page may go. */
export function judgeNavigation(url: string, policy: PagePolicy): Verdict {
  const target = URL.canParse(url) ? new URL(url) : undefined;
  if (!target) return 'deny';
  const isWeb = target.protocol === 'http:' || target.protocol === 'https:';
  if (target.origin === policy.appOrigin && (isWeb || target.protocol === 'blob:')) return 'inside';
  if (!policy.network) return 'deny';
  if (isWeb && policy.allowedOrigins.includes(target.origin)) return 'inside';
  return isWeb || target.protocol === 'mailto:' ? 'system' : 'deny';
}

/** As a navigation, but a page may also open a blank window and write into it, say to print. */
export const judgePopup = (url: string, policy: PagePolicy): Verdict =>
  url === 'about:blank' ? 'inside' : judgeNavigation(url, policy);

const PAGE_MADE = ['about:', 'blob:', 'data:'];
const WEB = ['http:', 'https:', 'ws:', 'wss:'];
// Chromium's own PDF viewer and developer tools.
const BUILT_IN = ['chrome-extension:', 'chrome:', 'devtools:'];

/** Whether a frame, script, image or socket may load from this address. */
export function mayLoad(url: string, policy: PagePolicy): boolean {
  if (!URL.canParse(url)) return false;
  const { protocol } = new URL(url);
  if (PAGE_MADE.includes(protocol) || BUILT_IN.includes(protocol)) return true;
  return WEB.includes(protocol) && (policy.network || isAppAddress(url, policy));
}

export interface OutgoingRequest {
  url: string;
  resourceType: string;
  requestHeaders: Record<string, string>;
  frame?: { origin: string } | null;
}

/** The secret goes to the app's origin alone, and not on behalf of a foreign frame in the page. */
export function carriesSecret(request: OutgoingRequest, policy: PagePolicy): boolean {
  if (!isAppAddress(request.url, policy)) return false;
  // The top page is the app or a sign-in origin on its way back.
  if (request.resourceType === 'mainFrame') return true;
  const header = (name: string) =>
    Object.entries(request.requestHeaders).find(([key]) => key.toLowerCase() === name)?.[1];
  if (request.resourceType === 'webSocket') return header('origin') === policy.appOrigin;
  const site = header('sec-fetch-site');
  // A download is made by the browser for its frame, and has no such header.
  if (site === undefined) return request.frame?.origin === policy.appOrigin;
  return site === 'same-origin' || site === 'none';
}

// Neither reads anything, and both need a click.
const HARMLESS_PERMISSIONS = ['clipboard-sanitized-write', 'fullscreen'];

export const isHarmlessPermission = (permission: string, url: string, policy: PagePolicy) =>
  HARMLESS_PERMISSIONS.includes(permission) && isAppAddress(url, policy);

export function isAppAddress(url: string, { appOrigin }: PagePolicy): boolean {
  return URL.canParse(url) && new URL(url).origin.replace(/^ws/, 'http') === appOrigin;
}
