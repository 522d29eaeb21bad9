import path from 'node:path';
import { app as electron, session as sessions, webContents, type Session } from 'electron';
import type { RunningApp } from '../../backends/backend.js';
import type { AppSpec } from '../../config/manifest.js';
import { stateFolder } from '../../system/folders.js';
import { openStore } from '../../system/store.js';
import type { Installation } from '../launch/installation.js';
import type { OpenPage } from '../shell.js';
import { navigationOf, noteAdmitted } from './navigation-starters.js';
import { carriesSecret, isHarmlessPermission, mayLoad, type PagePolicy } from './policy.js';

/** Each app has a partition, and so storage, of its own. Their names ignore letter case. */
export function sessionOf(app: AppSpec): Session {
  const name = app.id.replaceAll(/[A-Z]/g, (letter) => `+${letter}`);
  return sessions.fromPartition(`persist:${name}`);
}

const lastHeaders = new WeakMap<Session, Record<string, string>>();

/** How Chromium described itself when it last asked for a page of the app. */
export const browserHeaders = (session: Session): Record<string, string> =>
  Object.fromEntries(
    Object.entries(lastHeaders.get(session) ?? {}).filter(([name]) =>
      /^(user-agent|accept-language)$/i.test(name),
    ),
  );

/** Puts a session under the policy for one run of its app, and gives the way to end that. */
export function governSession(
  session: Session,
  running: RunningApp,
  policy: PagePolicy,
): () => void {
  const secretNames = Object.keys(running.headers).map((name) => name.toLowerCase());
  session.webRequest.onBeforeSendHeaders((request, proceed) => {
    // Dropped first, as a redirect may bring the headers of the request before it.
    const plain = Object.fromEntries(
      Object.entries(request.requestHeaders).filter(
        ([name]) => !secretNames.includes(name.toLowerCase()),
      ),
    );
    const top = request.resourceType === 'mainFrame' ? request.webContents : undefined;
    const isAdmitted = carriesSecret(request, policy, top && navigationOf(top, request.url));
    if (top && isAdmitted) {
      noteAdmitted(top, request.url);
      lastHeaders.set(session, plain);
    }
    // Over loopback, compressing only costs time, and R does it whenever it is allowed to.
    const own = { 'Accept-Encoding': 'identity', ...running.headers };
    proceed({ requestHeaders: isAdmitted ? { ...plain, ...own } : plain });
  });
  if (!policy.network) holdToOrigin(session, policy);
  session.setPermissionRequestHandler((_contents, permission, answer, { requestingUrl }) =>
    answer(isHarmlessPermission(permission, requestingUrl, policy)),
  );
  session.setPermissionCheckHandler((_contents, permission, origin) =>
    isHarmlessPermission(permission, origin, policy),
  );
  return () => {
    session.webRequest.onBeforeSendHeaders(null);
    session.flushStorageData();
  };
}

/**
 * After an update, a service worker or a cache of the old version must not show the old app. Asking
 * the server does not help, as a package gives its files the same time in every version.
 */
export async function dropStaleContent(
  session: Session,
  { app, running }: Pick<OpenPage, 'app' | 'running'>,
  { manifest, folders }: Installation,
): Promise<void> {
  const site = running.contentVersion;
  const file = path.join(stateFolder(folders), 'content-versions', `${app.id}.json`);
  const store = openStore(file, 1, (value) => typeof value === 'string');
  // Under --no-sandbox, a stored service worker starts in a process that has Node, and the page
  // would share that process. A worker that is registered anew runs in the page's process instead.
  if (site && electron.commandLine.hasSwitch('no-sandbox')) {
    await session.clearStorageData({ storages: ['serviceworkers'] });
  }
  const version = site ?? manifest.contents;
  if (!version || store.read() === version) return;
  // What any other app has stored there is its own.
  if (site) await session.clearStorageData({ storages: ['serviceworkers', 'cachestorage'] });
  await session.clearCache();
  store.write(version);
}

function holdToOrigin(session: Session, policy: PagePolicy): void {
  session.webRequest.onBeforeRequest(({ url }, proceed) =>
    proceed({ cancel: !mayLoad(url, policy) }),
  );
  // The request filter sees neither WebRTC nor preconnects. Making the app their proxy stops them.
  const { host } = new URL(policy.appOrigin);
  void session.setProxy({ proxyRules: host, proxyBypassRules: `<-loopback>,${host}` });
  webContents.getAllWebContents().forEach(forbidDirectUdp);
  if (!isWatchingContents) electron.on('web-contents-created', (_e, made) => forbidDirectUdp(made));
  isWatchingContents = true;
}

let isWatchingContents = false;

const forbidDirectUdp = (contents: Electron.WebContents) =>
  contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
