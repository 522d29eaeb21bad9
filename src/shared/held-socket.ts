// Chromium closes every socket when the computer sleeps, and Node does not. So the main process
// holds Shiny's WebSocket, and the page talks to it over a MessagePort.

/** The page's event for the preload, and the preload's message, which both carry that port. */
export const HELD_SOCKET_CHANNEL = 'shinydesk:socket';

export const SOCKET_RULES = {
  /** Where Shiny listens, below whatever path the app is mounted on. */
  pathEnd: '/websocket/',
  /** Neither side sends on while this many bytes are unconfirmed. */
  window: 8 * 1024 * 1024,
  /** Counted for each message besides its length, so that empty ones are bounded too. */
  overhead: 1024,
  /** Of one message, and of what waits in the page. V8's longest string is little more. */
  maxBytes: 500 * 1024 * 1024,
};

export interface SocketRequest {
  url: string;
  protocols: string[];
}

export type SocketData = string | ArrayBuffer;

/** `taken` confirms messages, by the sum of their lengths and overheads. */
export type FromPage =
  | { type: 'message'; data: SocketData }
  | { type: 'taken'; amount: number }
  | { type: 'close'; code?: number; reason?: string };

export type ToPage =
  | { type: 'open'; protocol: string }
  /** A long text comes as parts of its UTF-8. */
  | { type: 'part'; data: ArrayBuffer; isLast: boolean }
  | { type: 'message'; data: SocketData }
  | { type: 'taken'; amount: number; length: number }
  | { type: 'close'; code: number; reason: string };
