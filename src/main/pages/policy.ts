import { SOCKET_RULES } from '../../shared/held-socket.js';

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

/** What is known of the navigation that asks for a window's top page. */
export interface Navigation {
  /** The frame that started it. There is none when the shell did, or when the frame has gone. */
  starter?: { origin: string; isTop: boolean };
  /** The window has had this address with the secret before. */
  isRevisit: boolean;
  /** For a pop-up that the shell loads for a link, the origin of each frame that may hold it. */
  possibleOpeners: string[];
}

export interface OutgoingRequest {
  url: string;
  resourceType: string;
  requestHeaders: Record<string, string>;
  frame?: { origin: string } | null;
  referrer?: string;
}

/** The secret goes to the app's origin alone, and not on behalf of a foreign frame in the page. */
export function carriesSecret(
  request: OutgoingRequest,
  policy: PagePolicy,
  navigation?: Navigation,
): boolean {
  if (!isAppAddress(request.url, policy)) return false;
  const header = (name: string) =>
    Object.entries(request.requestHeaders).find(([key]) => key.toLowerCase() === name)?.[1];
  if (request.resourceType === 'webSocket') return header('origin') === policy.appOrigin;
  const site = header('sec-fetch-site');
  // A download is made by the browser for its frame, and has no such header.
  if (site === undefined && !navigation) return request.frame?.origin === policy.appOrigin;
  if (site === 'same-origin') return true;
  if (!navigation) return site === 'none';

  const { starter, isRevisit, possibleOpeners } = navigation;
  if (starter) {
    const isSignIn = starter.isTop && policy.allowedOrigins.includes(starter.origin);
    return isSignIn || starter.origin === policy.appOrigin;
  }
  // Reload and Back repeat the header of the first visit, which may have come from a sign-in.
  if (site !== 'none') return isRevisit;
  const isFromApp = isAppAddress(request.referrer ?? '', policy);
  return isFromApp || possibleOpeners.every((origin) => origin === policy.appOrigin);
}

/** The one kind of address at which the shell opens a socket for a page. */
export function isAppSocket(url: string, policy: PagePolicy): boolean {
  if (!isAppAddress(url, policy)) return false;
  const { protocol, pathname } = new URL(url);
  return protocol === 'ws:' && pathname.endsWith(SOCKET_RULES.pathEnd);
}

// Neither reads anything, and both need a click.
const HARMLESS_PERMISSIONS = ['clipboard-sanitized-write', 'fullscreen'];

export const isHarmlessPermission = (permission: string, url: string, policy: PagePolicy) =>
  HARMLESS_PERMISSIONS.includes(permission) && isAppAddress(url, policy);

export function isAppAddress(url: string, { appOrigin }: PagePolicy): boolean {
  return URL.canParse(url) && new URL(url).origin.replace(/^ws/, 'http') === appOrigin;
}
