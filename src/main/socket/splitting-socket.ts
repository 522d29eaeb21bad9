import net from 'node:net';
import { SOCKET_RULES } from '../../shared/held-socket.js';

const END_OF_HEAD = '\r\n\r\n';
const WHOLE_TEXT = 0x81;
const LENGTH_IN_2_BYTES = 126;
const LENGTH_IN_8_BYTES = 127;
/** Smaller parts cost Electron more for each byte, and larger ones gain nothing. */
const PART_BYTES = 480 * 1024;

/** The options with which ws connects through a `SplittingSocket`. */
export function openSplitting(url: string) {
  const { hostname, port } = new URL(url);
  const connection = new SplittingSocket();
  const options = {
    createConnection: () => connection.connect(Number(port), hostname),
    maxPayload: SOCKET_RULES.maxBytes,
    // A stray byte in an app's text must not end its session.
    skipUTF8Validation: true,
    // A part could not be inflated alone.
    perMessageDeflate: false,
    // So that messages and parts keep their order.
    allowSynchronousEvents: true,
  };
  return { connection, options };
}

/**
 * A connection for ws that keeps each long text from it, and gives that in parts as it arrives.
 * ws would give it only when whole. Fresh memory is what takes the time, so buffers are used again.
 */
export class SplittingSocket extends net.Socket {
  /** The bytes are overwritten once this returns. */
  onPart: (bytes: ArrayBuffer, isLast: boolean) => void = () => {};
  /** The last bytes of the server's HTTP answer, until that has ended. */
  #head: string | undefined = '';
  #header: number[] = [];
  #payloadLeft = 0;
  /** Only within a long text. */
  #part: Uint8Array<ArrayBuffer> | undefined;
  #partLength = 0;

  constructor() {
    const buffer = Buffer.allocUnsafeSlow(PART_BYTES);
    const callback = (length: number) => {
      this.receive(buffer.subarray(0, length));
      return true;
    };
    super({ onread: { buffer, callback } } as net.SocketConstructorOpts);
  }

  receive(chunk: Buffer): void {
    let at = 0;
    while (this.#head !== undefined && at < chunk.length) {
      this.#head = this.#head.slice(-3) + String.fromCodePoint(chunk.readUInt8(at++));
      if (this.#head === END_OF_HEAD) this.#head = undefined;
    }
    if (at > 0) this.#passOn(chunk.subarray(0, at));

    while (at < chunk.length) {
      if (this.#payloadLeft === 0) {
        this.#takeHeader(chunk.readUInt8(at++));
        continue;
      }
      const room = this.#part ? this.#part.length - this.#partLength : Infinity;
      const payload = chunk.subarray(at, at + Math.min(room, this.#payloadLeft));
      at += payload.length;
      this.#payloadLeft -= payload.length;
      if (this.#part) this.#fill(this.#part, payload);
      else this.#passOn(payload);
    }
  }

  /** A copy, as ws keeps it until the message is whole. */
  #passOn(bytes: Buffer): void {
    this.emit('data', Buffer.from(bytes));
  }

  /** A server masks nothing, and ws refuses one that does. */
  #takeHeader(byte: number): void {
    this.#header.push(byte);
    const [kind, size] = this.#header;
    const extra = size === LENGTH_IN_8_BYTES ? 8 : size === LENGTH_IN_2_BYTES ? 2 : 0;
    if (size === undefined || this.#header.length < 2 + extra) return;
    const header = Buffer.from(this.#header.splice(0));
    const length = extra ? header.subarray(2).reduce((sum, each) => sum * 256 + each, 0) : size;
    this.#payloadLeft = length;
    // One past the limit stays whole, for ws to refuse.
    const isLong = kind === WHOLE_TEXT && length > PART_BYTES && length <= SOCKET_RULES.maxBytes;
    if (isLong) this.#part = new Uint8Array(PART_BYTES);
    else this.#passOn(header);
  }

  #fill(part: Uint8Array<ArrayBuffer>, payload: Buffer): void {
    part.set(payload, this.#partLength);
    this.#partLength += payload.length;
    const isLast = this.#payloadLeft === 0;
    if (!isLast && this.#partLength < part.length) return;
    this.onPart(isLast ? part.buffer.slice(0, this.#partLength) : part.buffer, isLast);
    this.#partLength = 0;
    if (isLast) this.#part = undefined;
  }
}
