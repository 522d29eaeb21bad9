import { failureError } from '../failure.js';
import { isLoopback } from '../loopback.js';
import type { TaskContext } from '../task-context.js';

const MAX_REDIRECTS = 10;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

interface SecureRequest {
  method?: 'HEAD';
  headers?: Record<string, string>;
  signal: AbortSignal;
  allowHttp?: boolean;
}

/** A request that follows redirects itself, so that no hop can leave https. */
export async function secureFetch(
  address: string,
  { allowHttp, ...init }: SecureRequest,
  context: TaskContext,
): Promise<Response> {
  const first = new URL(address);
  const signIn = takeCredentials(first);
  let url = first;
  for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
    const isPlainByChoice = allowHttp && first.protocol === 'http:' && url.protocol === 'http:';
    if (!isPlainByChoice && !isAllowedHop(first, url)) {
      const log = `${printable(url.href)}: the address, and each one that it redirects to, must start with https://.`;
      throw failureError('download-insecure', { advice: 'advice.report', log });
    }
    const response = await context.fetch(url.href, {
      ...init,
      headers: { ...init.headers, ...(url.origin === first.origin ? signIn : {}) },
      redirect: 'manual',
      cache: 'no-store',
    });
    const location = response.headers.get('location');
    if (!REDIRECTS.has(response.status) || location === null) return response;
    await response.body?.cancel();
    url = new URL(location, url);
  }
  throw new Error('the server keeps redirecting');
}

/** Plain http is for loopback alone, and a remote server cannot send a download there. */
export const isAllowedHop = (first: URL, url: URL): boolean =>
  url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url) && isLoopback(first));

export const isWebAddress = (address: string): boolean => /^https?:\/\//i.test(address);

/** An address without its password and query, fit for a log. */
export function printable(address: string): string {
  if (!isWebAddress(address) || !URL.canParse(address)) return address;
  const { origin, pathname } = new URL(address);
  return origin + pathname;
}

/** Moves an address's user name and password into a header, as `fetch` refuses them in a URL. */
function takeCredentials(url: URL): Record<string, string> {
  if (!url.username && !url.password) return {};
  const pair = decodeURIComponent(`${url.username}:${url.password}`);
  url.username = url.password = '';
  return { authorization: `Basic ${Buffer.from(pair).toString('base64')}` };
}
