import fs from 'node:fs';
import path from 'node:path';
import { attempt, messageOf } from '../../system/failure.js';
import { namesIn } from '../../system/files.js';
import { newSecret } from '../secret.js';
import type { Attempt } from '../supervise.js';
import {
  encodeAnswer,
  MAX_REQUEST_BYTES,
  parseRequest,
  type Caller,
  type CallResult,
} from './messages.js';

/** Where a confined app finds the channel's folder. */
export const CALLS_INSIDE = '/shinydesk/calls';

const REQUEST = /^([\da-f]{1,40})\.request$/;
const MAX_OPEN_CALLS = 16;
const POLL_MS = 250;

/**
 * Lets server code ask the shell for something. The app drops `<id>.request` into a folder, and
 * waits for `<id>.answer`. Files are the one way that base R has on each system, with no network,
 * and out of an engine's virtual machine.
 *
 * The app can put links into that folder. So a file is moved out before it is looked at, and an
 * answer is written outside and moved in.
 */
export class CallChannel {
  /** The app's side, which a confined app gets as a mount. */
  readonly folder: string;
  /** What the launch scripts read. */
  readonly env: Record<string, string>;
  readonly #key = newSecret();
  readonly #open = new Set<string>();
  #watcher: fs.FSWatcher | undefined;
  #poll: NodeJS.Timeout | undefined;
  #nextScan: NodeJS.Immediate | undefined;
  #wasOpen = false;
  #isClosed = false;

  /** `home` is made, for this user alone. Whoever removes its parent removes it. */
  constructor(
    private readonly home: string,
    private readonly caller: Caller,
    private readonly context: Pick<Attempt, 'log' | 'cleanup' | 'answerCall'>,
  ) {
    this.folder = path.join(home, 'app');
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    // A container may run as another user. The private parent keeps others out.
    if (caller.isConfined) fs.chmodSync(this.folder, 0o777);
    this.env = {
      SHINYDESK_CALLS: caller.isConfined ? CALLS_INSIDE : this.folder,
      SHINYDESK_CALLS_KEY: this.#key,
      SHINYDESK_CONFINED: caller.isConfined ? '1' : '',
    };
    context.cleanup.add(() => this.#close());
    try {
      // On Windows, watching a path that holds a short name such as RUNNER~1 can abort Node.
      this.#watcher = fs.watch(fs.realpathSync.native(this.folder), { persistent: false });
      this.#watcher.on('change', () => this.#scanSoon()).on('error', () => this.poll());
    } catch {
      this.poll();
    }
  }

  /** For a folder whose changes may not be reported, such as one shared with a virtual machine. */
  poll(): void {
    this.#poll ??= setInterval(() => this.#scanSoon(), POLL_MS).unref();
  }

  /** Whether a call is open, or was when this was last asked. */
  hasWaited(): boolean {
    const wasOpen = this.#wasOpen;
    this.#wasOpen = this.#open.size > 0;
    return wasOpen || this.#wasOpen;
  }

  stopWatching(): void {
    this.#watcher?.close();
  }

  #close(): void {
    this.#isClosed = true;
    this.stopWatching();
    clearInterval(this.#poll);
    clearImmediate(this.#nextScan);
  }

  #scanSoon(): void {
    if (this.#isClosed) return;
    this.#nextScan ??= setImmediate(() => {
      this.#nextScan = undefined;
      for (const name of namesIn(this.folder)) {
        const id = REQUEST.exec(name)?.[1];
        // The rest wait in the folder for their turn.
        if (this.#open.size >= MAX_OPEN_CALLS) break;
        if (id && !this.#open.has(id) && this.#take(name)) void this.#serve(id);
      }
    });
  }

  #take(name: string): boolean {
    try {
      fs.renameSync(path.join(this.folder, name), path.join(this.home, name));
      return true;
    } catch {
      // On Windows a virus scanner may hold a new file for a moment.
      this.poll();
      return false;
    }
  }

  async #serve(id: string): Promise<void> {
    this.#open.add(id);
    const answer = await this.#answer(id).catch((error) => {
      this.context.log.warn(`A call from the app failed: ${messageOf(error)}`);
      return new Error(messageOf(error));
    });
    const own = (ending: string) => path.join(this.home, `${id}.${ending}`);
    for (const ending of ['request', 'file']) attempt(() => fs.unlinkSync(own(ending)));
    // This fails only where the app has ended, or has blocked the name itself.
    attempt(() => {
      fs.writeFileSync(own('answer'), encodeAnswer(answer));
      fs.chmodSync(own('answer'), 0o644);
      fs.renameSync(own('answer'), path.join(this.folder, `${id}.answer`));
    });
    this.#open.delete(id);
    this.#scanSoon();
  }

  async #answer(id: string): Promise<CallResult> {
    const request = parseRequest(readRequest(path.join(this.home, `${id}.request`)), this.#key);
    const file = path.join(this.home, `${id}.file`);
    attempt(() => fs.renameSync(path.join(this.folder, `${id}.file`), file));
    const attachment = attempt(() => fs.lstatSync(file).isFile()) ? file : undefined;
    if (!this.context.answerCall) throw new Error('The app has no window to ask.');
    return this.context.answerCall({ ...this.caller, ...request, attachment });
  }
}

/** Reads no more than the limit, even if the app goes on writing. */
function readRequest(file: string): string {
  if (!fs.lstatSync(file).isFile()) throw new Error('The call is not a plain file.');
  const buffer = Buffer.alloc(MAX_REQUEST_BYTES + 1);
  const descriptor = fs.openSync(file, 'r');
  try {
    const length = fs.readSync(descriptor, buffer);
    if (length > MAX_REQUEST_BYTES) throw new Error('A call may hold at most 64 KB.');
    return buffer.toString('utf8', 0, length);
  } finally {
    fs.closeSync(descriptor);
  }
}
