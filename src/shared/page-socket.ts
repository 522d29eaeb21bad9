import {
  HELD_SOCKET_CHANNEL,
  SOCKET_RULES,
  type FromPage,
  type SocketData,
  type ToPage,
} from './held-socket.js';

export const pageSocketScript = (): string =>
  `(${replaceWebSocket.toString()})(...${JSON.stringify([HELD_SOCKET_CHANNEL, SOCKET_RULES])})`;

/**
 * Runs among the page's own scripts, so it must stand alone. For Shiny's address, `new WebSocket`
 * then gives a socket that the main process holds. For any other, it gives Chromium's.
 */
function replaceWebSocket(channel: string, rules: typeof SOCKET_RULES): void {
  const mark = Symbol.for(channel);
  if (Object.hasOwn(window, mark)) return;
  Object.defineProperty(window, mark, {});
  const Native = WebSocket;
  const { CONNECTING, OPEN, CLOSING, CLOSED } = Native;
  const lengthOf = (data: SocketData | Blob) =>
    typeof data === 'string' ? data.length : data instanceof Blob ? data.size : data.byteLength;

  class HeldSocket extends EventTarget {
    readyState: number = CONNECTING;
    protocol = '';
    extensions = '';
    binaryType: BinaryType = 'blob';
    bufferedAmount = 0;
    onopen = null;
    onmessage = null;
    onerror = null;
    onclose = null;
    readonly url: string;
    #port: MessagePort;
    #waiting: (FromPage | Blob)[] = [];
    #isReadingBlob = false;
    #unconfirmed = 0;
    #taken = 0;
    #text = '';
    #decoder = new TextDecoder('utf-8', { ignoreBOM: true });

    constructor(url: string, port: MessagePort) {
      super();
      this.url = url;
      this.#port = port;
      port.addEventListener('message', ({ data }) => this.#receive(data as ToPage));
      port.start();
      for (const type of ['open', 'message', 'error', 'close'] as const) {
        this.addEventListener(type, (event) =>
          (this[`on${type}`] as EventListener | null)?.call(this, event),
        );
      }
    }

    send(given: unknown): void {
      if (this.readyState === CONNECTING) {
        throw new DOMException('Still in CONNECTING state.', 'InvalidStateError');
      }
      if (this.readyState !== OPEN) return;
      const data = snapshotOf(given);
      this.bufferedAmount += lengthOf(data);
      if (this.bufferedAmount > rules.maxBytes) {
        this.#waiting = [];
        return this.#startClosing(1009, 'The page sent too much at once.');
      }
      this.#waiting.push(data instanceof Blob ? data : { type: 'message', data });
      this.#sendWaiting();
    }

    close(code?: number, reason?: string): void {
      if (code !== undefined && code !== 1000 && !(code >= 3000 && code <= 4999)) {
        throw new DOMException('The code must be 1000, or 3000 to 4999.', 'InvalidAccessError');
      }
      if (this.readyState < CLOSING) this.#startClosing(code, reason);
    }

    #startClosing(code?: number, reason?: string): void {
      this.readyState = CLOSING;
      this.#waiting.push({ type: 'close', code, reason });
      this.#sendWaiting();
    }

    #sendWaiting(): void {
      while (!this.#isReadingBlob && this.#unconfirmed < rules.window) {
        const next = this.#waiting.shift();
        if (!next) return;
        if (next instanceof Blob) return void this.#sendBlob(next);
        if (next.type === 'message') this.#unconfirmed += lengthOf(next.data) + rules.overhead;
        this.#port.postMessage(next);
      }
    }

    async #sendBlob(blob: Blob): Promise<void> {
      this.#isReadingBlob = true;
      try {
        this.#waiting.unshift({ type: 'message', data: await blob.arrayBuffer() });
      } catch {
        this.#startClosing(1011, 'The page could not read a file that it sent.');
      }
      this.#isReadingBlob = false;
      this.#sendWaiting();
    }

    #receive(news: ToPage): void {
      if ('data' in news) this.#confirm(news.data);
      if (news.type === 'message') this.#deliver(news.data);
      else if (news.type === 'part') {
        const text = this.#text + this.#decoder.decode(news.data, { stream: !news.isLast });
        this.#text = news.isLast ? '' : text;
        if (news.isLast) this.#deliver(text);
      } else if (news.type === 'taken') {
        this.#unconfirmed -= news.amount;
        this.bufferedAmount -= news.length;
        this.#sendWaiting();
      } else if (news.type === 'close') {
        this.readyState = CLOSED;
        this.#waiting = [];
        this.#port.close();
        const wasClean = news.code !== 1006;
        if (!wasClean) this.dispatchEvent(new Event('error'));
        this.dispatchEvent(new CloseEvent('close', { ...news, wasClean }));
      } else if (this.readyState === CONNECTING) {
        this.readyState = OPEN;
        this.protocol = news.protocol;
        this.dispatchEvent(new Event('open'));
      }
    }

    #confirm(sent: SocketData): void {
      // Confirming each small message would double the traffic.
      this.#taken += lengthOf(sent) + rules.overhead;
      if (this.#taken >= rules.window / 4) {
        this.#port.postMessage({ type: 'taken', amount: this.#taken } satisfies FromPage);
        this.#taken = 0;
      }
    }

    #deliver(sent: SocketData): void {
      if (this.readyState !== OPEN) return;
      const data = typeof sent !== 'string' && this.binaryType === 'blob' ? new Blob([sent]) : sent;
      this.dispatchEvent(new MessageEvent('message', { data, origin: new URL(this.url).origin }));
    }
  }
  // For `instanceof`, and the names of the states.
  Object.setPrototypeOf(HeldSocket.prototype, Native.prototype);

  /** The caller may change its buffer once `send` has returned. */
  function snapshotOf(data: unknown): SocketData | Blob {
    if (data instanceof Blob) return data;
    if (data instanceof ArrayBuffer) return data.slice(0);
    if (!ArrayBuffer.isView(data)) return String(data);
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice().buffer;
  }

  function hold(address: unknown, protocols: string | string[] = []): HeldSocket | undefined {
    const parsed = URL.parse(String(address), document.baseURI);
    const isOwn = parsed?.origin.replace(/^ws/, 'http') === window.origin;
    if (!parsed || !isOwn || !parsed.pathname.endsWith(rules.pathEnd)) return undefined;
    const url = parsed.href.replace(/^http/, 'ws');
    const { port1, port2 } = new MessageChannel();
    const data = { url, protocols: [protocols].flat().map(String) };
    const request = new MessageEvent(channel, { data, ports: [port2], cancelable: true });
    // A frame without a preload borrows that of a frame around it.
    for (
      let frame: Window | null | undefined = window;
      frame;
      frame = frame.frameElement?.ownerDocument.defaultView
    ) {
      if (!frame.dispatchEvent(request)) return new HeldSocket(url, port1);
    }
    return undefined;
  }

  window.WebSocket = new Proxy(Native, {
    construct: (target, args: Parameters<typeof hold>, made) =>
      // A subclass needs Chromium's own object underneath.
      (made.prototype === Native.prototype && hold(...args)) ||
      (Reflect.construct(target, args, made) as object),
  });
}
