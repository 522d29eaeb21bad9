import { autoUpdater } from 'electron-updater';
import { isAllowedHop, printable } from '../../system/download/secure-fetch.js';
import { networkSession } from '../network/system-fetch.js';
import type { Shell } from '../shell.js';

/** Where electron-updater keeps its session, which it would never renew. */
interface Requesting {
  httpExecutor: { cachedSession: Electron.Session | null };
}

/** Gives electron-updater a session that works now, with our guards on it. */
export async function updaterSession({ manifest, log }: Shell): Promise<Electron.Session> {
  const session = await networkSession('updates');
  const { httpExecutor } = autoUpdater as unknown as Requesting;
  if (httpExecutor.cachedSession === session) return session;
  httpExecutor.cachedSession = session;
  const { updates } = manifest.config;

  // Neither a redirect nor an address in the feed may leave https.
  const feed = new URL((updates.provider === 'generic' && updates.generic.url) || 'https://host');
  session.webRequest.onBeforeRequest(({ url }, proceed) => {
    const cancel = !isAllowedHop(feed, new URL(url));
    if (cancel) log.warn(`Refused ${printable(url)}: updates must come over https.`);
    proceed({ cancel });
  });
  refuseIgnoredRanges(session.webRequest);
  return session;
}

/** A server that knows no ranges would send the whole file for each one. Once is enough. */
function refuseIgnoredRanges(requests: Electron.WebRequest): void {
  const ranged = new Set<number>();
  requests.onSendHeaders(({ id, requestHeaders }) => {
    if (Object.keys(requestHeaders).some((name) => /^range$/i.test(name))) ranged.add(id);
  });
  requests.onHeadersReceived(({ id, statusCode }, proceed) =>
    proceed({ cancel: ranged.delete(id) && statusCode === 200 }),
  );
}
