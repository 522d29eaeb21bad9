import type { WebSocket } from 'ws';
import { SOCKET_RULES, type SocketData, type ToPage } from '../../shared/held-socket.js';
import { isRecord } from '../../system/store.js';
import type { SplittingSocket } from './splitting-socket.js';

/** What is needed of a `MessagePortMain`. */
export interface PagePort {
  on(event: 'message', listener: (event: { data: unknown }) => void): unknown;
  on(event: 'close', listener: () => void): unknown;
  postMessage(message: ToPage): void;
  start(): void;
}

export interface ServerSocket {
  socket: WebSocket;
  connection: SplittingSocket;
}

const GOING_AWAY = 1001;
const TOO_BIG = 1009;

const lengthOf = (data: SocketData) => (typeof data === 'string' ? data.length : data.byteLength);

/**
 * Passes messages between a page and the app's server. In each direction it holds at most the
 * window and one message: the server then waits, and a page that will not wait is cut off.
 */
export function relay(
  port: PagePort,
  { socket, connection }: ServerSocket,
  warn: (line: string) => void,
): void {
  let towardsPage = 0;
  let towardsServer = 0;
  let isClosing = false;

  socket.on('open', () => port.postMessage({ type: 'open', protocol: socket.protocol }));
  socket.on('message', (bytes: Buffer, isBinary) => {
    // A copy, as a Buffer can be a view of memory that holds other things too.
    pass({ type: 'message', data: isBinary ? new Uint8Array(bytes).buffer : bytes.toString() });
  });
  connection.onPart = (data, isLast) => pass({ type: 'part', data, isLast });
  socket.on('error', ({ message }) => isClosing || warn(`The app's socket failed: ${message}.`));
  socket.on('close', (code, reason) => {
    if (code === TOO_BIG) {
      warn('A message of the page was larger than desktop.max_upload_mb, or than 500 MB.');
    }
    port.postMessage({ type: 'close', code, reason: reason.toString() });
  });

  function pass(news: Extract<ToPage, { data: unknown }>): void {
    if (isClosing) return;
    towardsPage += lengthOf(news.data) + SOCKET_RULES.overhead;
    if (towardsPage >= SOCKET_RULES.window) socket.pause();
    port.postMessage(news);
  }

  function send(data: SocketData): void {
    const length = lengthOf(data);
    if (towardsServer >= SOCKET_RULES.window || length > SOCKET_RULES.maxBytes) {
      throw new Error('it sent more than the server had taken');
    }
    const amount = length + SOCKET_RULES.overhead;
    towardsServer += amount;
    socket.send(data, () => {
      towardsServer -= amount;
      port.postMessage({ type: 'taken', amount, length });
    });
  }

  function close(code?: number, reason?: string): void {
    isClosing = true;
    // The server's answer comes after whatever it has sent so far.
    socket.resume();
    socket.close(code ?? (reason ? 1000 : undefined), reason);
  }

  function obey({ type, data, amount, code, reason }: Record<string, unknown>): void {
    if (type === 'message' && (typeof data === 'string' || data instanceof ArrayBuffer)) {
      send(data);
    } else if (type === 'taken' && typeof amount === 'number' && amount <= towardsPage) {
      towardsPage -= amount;
      if (towardsPage < SOCKET_RULES.window) socket.resume();
    } else if (type === 'close') {
      close(typeof code === 'number' ? code : undefined, typeof reason === 'string' ? reason : '');
    } else throw new Error('it sent an unknown message');
  }

  port.on('message', ({ data }) => {
    if (isClosing) return;
    try {
      obey(isRecord(data) ? data : {});
    } catch (error) {
      isClosing = true;
      warn(`Closed the page's socket: ${(error as Error).message}.`);
      socket.terminate();
    }
  });
  port.on('close', () => isClosing || close(GOING_AWAY));
  port.start();
}
