import { ipcMain, webFrameMain, type MessagePortMain } from 'electron';
import { strategyOf } from '../../backends/strategies.js';
import { HELD_SOCKET_CHANNEL, type ToPage } from '../../shared/held-socket.js';
import { pageSocketScript } from '../../shared/page-socket.js';
import { messageOf } from '../../system/failure.js';
import { isRecord } from '../../system/store.js';
import { browserHeaders } from '../pages/app-session.js';
import { callingPage } from '../pages/page-grant.js';
import { isAppSocket } from '../pages/policy.js';
import type { OpenPage, Shell } from '../shell.js';
import { cookieHeader, storeCookies } from './cookies.js';
import { relay, type ServerSocket } from './relay.js';
import { openSplitting } from './splitting-socket.js';

/** Chromium's own limit. */
const MAX_SOCKETS = 255;

/** Holds the sockets of the app's pages outside Chromium, so that their sessions outlast a sleep. */
export function setUpHeldSockets({ events, log, manifest, window }: Shell): void {
  const warn = (line: string) => log.warn(line);
  let count = 0;
  // Loaded while the backend starts, when this process has nothing else to do.
  if (manifest.apps.some((app) => !strategyOf(app).runsInPage)) {
    void window.painted.then(() => import('ws'));
  }

  // Electron runs no preload in a frame that a script touched before it had loaded.
  events.on('contents', (contents) =>
    contents.on('did-frame-navigate', (_event, _url, _status, _text, isTop, process, routing) => {
      const senderFrame = isTop ? undefined : webFrameMain.fromId(process, routing);
      if (!senderFrame || !callingPage({ sender: contents, senderFrame })) return;
      senderFrame.executeJavaScript(pageSocketScript()).catch(() => {});
    }),
  );

  async function hold(port: MessagePortMain, page: OpenPage | undefined, request: unknown) {
    const { url, protocols } = isRecord(request) ? request : {};
    if (!page || typeof url !== 'string' || !isAppSocket(url, page.policy)) {
      throw new Error("it is not the app's own");
    }
    if (count > MAX_SOCKETS) throw new Error('too many are open');
    let isGone = false;
    port.once('close', () => (isGone = true));
    const server = await connect(page, url, Array.isArray(protocols) ? protocols : [], warn);
    relay(port, server, warn);
    if (isGone) server.socket.terminate();
    await new Promise((resolve) => server.socket.once('close', resolve));
  }

  ipcMain.on(HELD_SOCKET_CHANNEL, (event, request: unknown) => {
    const [port] = event.ports;
    if (!port) return;
    count++;
    void hold(port, callingPage(event), request)
      .catch((error) => {
        warn(`Refused a socket: ${messageOf(error)}.`);
        port.postMessage({ type: 'close', code: 1006, reason: '' } satisfies ToPage);
      })
      .finally(() => count--);
  });
}

async function connect(
  { contents: { session }, running, policy }: OpenPage,
  url: string,
  protocols: string[],
  warn: (line: string) => void,
): Promise<ServerSocket> {
  const webUrl = url.replace(/^ws/, 'http');
  const [ws, cookies] = await Promise.all([import('ws'), cookieHeader(session, webUrl)]);
  const { connection, options } = openSplitting(url);
  const socket = new ws.WebSocket(url, protocols, {
    ...options,
    origin: policy.appOrigin,
    headers: { ...browserHeaders(session), ...cookies, ...running.headers },
    // Over loopback this only costs time.
    generateMask: (mask) => mask.fill(0),
  });
  socket.once('upgrade', ({ headers: { 'set-cookie': lines } }) => {
    if (!lines) return;
    storeCookies(session, webUrl, lines).catch((error) =>
      warn(`A cookie of the app's socket was not stored: ${messageOf(error)}`),
    );
  });
  return { socket, connection };
}
