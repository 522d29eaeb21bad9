import http from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { PING_PATH } from '../launch-protocol.js';
import { LOOPBACK } from '../port.js';

const ATTEMPT_MS = 2000;
const PAUSE_MS = 25;
// What a proxy in an author's image says while the app behind it is still starting.
const NOT_YET = new Set([502, 503, 504]);

/**
 * The status of the first answer. An open port proves nothing, as the engine accepts connections
 * before the app does. No secret is sent, and no Shiny app runs its UI for this path.
 */
export async function firstAnswer(port: number, signal: AbortSignal): Promise<number> {
  for (;;) {
    const status = await ask(port, signal);
    if (status !== undefined && !NOT_YET.has(status)) return status;
    await delay(PAUSE_MS, undefined, { signal });
  }
}

function ask(port: number, signal: AbortSignal): Promise<number | undefined> {
  const options = {
    host: LOOPBACK,
    port,
    path: PING_PATH,
    agent: false,
    timeout: ATTEMPT_MS,
    signal,
  };
  return new Promise((resolve) => {
    const request = http.get(options, (response) => {
      resolve(response.statusCode);
      response.destroy();
    });
    request.on('timeout', () => request.destroy()).on('error', () => resolve(undefined));
  });
}
