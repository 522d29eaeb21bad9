const LOOPBACK = ['127.0.0.1', 'localhost', '[::1]'];

/** What a link names within an app. */
export type Place = Pick<URL, 'pathname' | 'search' | 'hash'>;

/**
 * The place in a link to an app on this computer, such as a bookmark's. The port does not count,
 * as the app may have had another then. Mail programs wrap a link in brackets, and break its lines.
 */
export function placeOf(link: string): Place | undefined {
  const bare = link.trim().replace(/^<(.*)>$/s, '$1');
  if (!/^https?:\/\//i.test(bare) || !URL.canParse(bare)) return undefined;
  const { hostname, pathname, search, hash } = new URL(bare);
  const decoded = pathname.replaceAll(/%([\da-f]{2})/gi, (_escape, hex: string) =>
    String.fromCodePoint(Number.parseInt(hex, 16)),
  );
  // The shell's own routes are no pages.
  if (!LOOPBACK.includes(hostname) || decoded.includes('__shinydesk__')) return undefined;
  return { pathname, search, hash };
}

/** The place at the origin of `base`. It is set part by part, as `//host` would resolve elsewhere. */
export const addressOf = (place: Partial<Place>, base: string): string =>
  Object.assign(new URL(base), place).href;
