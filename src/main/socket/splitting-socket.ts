import net from 'node:net';
import { SOCKET_RULES } from '../../shared/held-socket.js';

const END_OF_HEAD = '\r\n\r\n';
const FINAL = 0x80;
const CONTROL = 0x08;
const WHOLE_TEXT = FINAL | 0x01;
const LENGTH_IN_2_BYTES = 126;
const LENGTH_IN_8_BYTES = 127;

/** The options with which ws connects through a `SplittingSocket`. */
export function openSplitting(url: string) {
  const { hostname, port } = new URL(url);
  const connection = new SplittingSocket();
  const options = {
    createConnection: () => connection.connect(Number(port), hostname),
    maxPayload: SOCKET_RULES.maxBytes,
    // A part may end within a character, and could not be inflated alone.
    skipUTF8Validation: true,
    perMessageDeflate: false,
  };
  return { continued: connection.continued, options };
}

/**
 * A connection for ws that turns a long text into many messages, one for each chunk that arrives.
 * ws gives a message only when it is whole, and the page would wait for it to be copied twice.
 */
export class SplittingSocket extends net.Socket {
  /** For each message that ws is yet to give: whether the next one continues it. */
  readonly continued: boolean[] = [];
  /** The last bytes of the server's HTTP answer, until that has ended. */
  #head: string | undefined = '';
  #header: number[] = [];
  #payloadLeft = 0;
  #isSplitting = false;

  override push(chunk: Buffer | null): boolean {
    if (chunk === null) return super.push(chunk);
    let wantsMore = true;
    for (const piece of this.#pieces(chunk)) wantsMore = super.push(piece);
    return wantsMore;
  }

  *#pieces(chunk: Buffer): Generator<Buffer> {
    let at = 0;
    while (this.#head !== undefined && at < chunk.length) {
      this.#head = this.#head.slice(-3) + String.fromCodePoint(chunk.readUInt8(at++));
      if (this.#head === END_OF_HEAD) this.#head = undefined;
    }
    if (at > 0) yield chunk.subarray(0, at);

    while (at < chunk.length) {
      if (this.#payloadLeft === 0) {
        const header = this.#completeHeader(chunk.readUInt8(at++));
        if (header && !this.#isSplitting) yield header;
        continue;
      }
      const payload = chunk.subarray(at, at + this.#payloadLeft);
      at += payload.length;
      this.#payloadLeft -= payload.length;
      if (this.#isSplitting) {
        this.continued.push(this.#payloadLeft > 0);
        yield textHeader(payload.length);
      }
      yield payload;
    }
  }

  /** Gives a frame's header with its last byte. A server masks nothing, and ws refuses one that does. */
  #completeHeader(byte: number): Buffer | undefined {
    this.#header.push(byte);
    const [kind = 0, size] = this.#header;
    const extra = size === LENGTH_IN_8_BYTES ? 8 : size === LENGTH_IN_2_BYTES ? 2 : 0;
    if (size === undefined || this.#header.length < 2 + extra) return undefined;
    const header = Buffer.from(this.#header.splice(0));
    const length = extra ? header.subarray(2).reduce((sum, each) => sum * 256 + each, 0) : size;
    this.#payloadLeft = length;
    // One past the limit stays whole, for ws to refuse.
    this.#isSplitting =
      kind === WHOLE_TEXT && extra === 8 && length > 0 && length <= SOCKET_RULES.maxBytes;
    if (!this.#isSplitting && kind & FINAL && !(kind & CONTROL)) this.continued.push(false);
    return header;
  }
}

function textHeader(length: number): Buffer {
  const header = Buffer.from([WHOLE_TEXT, LENGTH_IN_8_BYTES, 0, 0, 0, 0, 0, 0, 0, 0]);
  header.writeUInt32BE(length, 6);
  return header;
}
