import http from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { within } from '../system/waiting.js';
import { PING_PATH, STOP_PATH } from './launch-protocol.js';
import { LOOPBACK } from './port.js';
import { shellHeaders } from './secret.js';

const STOP_ANSWER_MS = 500;
const PING_ANSWER_MS = 2000;
const PING_PAUSE_MS = 25;
// What a proxy in an author's image says while the app behind it is still starting.
const NOT_YET = new Set([502, 503, 504]);

/**
 * Asks a launch script to stop, and tells whether it agreed at once. This is tried before a signal:
 * Windows has none, an idle R notices one only each second, and httpuv can swallow it. The request
 * stays open, so that a busy app finds it once the signal has interrupted its work.
 */
export async function requestStop(port: number, secret: string): Promise<boolean> {
  const status = ask({ port, path: STOP_PATH, headers: shellHeaders(secret) });
  return (await within(STOP_ANSWER_MS, status)) === 200;
}

/**
 * The status of a container's first answer. An open port proves nothing, as the engine accepts
 * connections before the app does. No Shiny app runs its UI for this path.
 */
export async function firstAnswer(
  port: number,
  signal: AbortSignal,
  headers: Record<string, string> = {},
): Promise<number> {
  for (;;) {
    const status = await ask({ port, path: PING_PATH, headers, timeout: PING_ANSWER_MS, signal });
    if (status !== undefined && !NOT_YET.has(status)) return status;
    await delay(PING_PAUSE_MS, undefined, { signal });
  }
}

function ask(options: http.RequestOptions): Promise<number | undefined> {
  return new Promise((resolve) => {
    const request = http.get({ ...options, host: LOOPBACK, agent: false });
    request.on('response', (response) => resolve(response.resume().statusCode));
    request.on('timeout', () => request.destroy()).on('error', () => resolve(undefined));
  });
}
