import http from 'node:http';
import { STOP_PATH } from './launch-protocol.js';
import { LOOPBACK } from './port.js';
import { SECRET_HEADER } from './secret.js';

const ANSWER_MS = 500;

/**
 * Asks a launch script to stop, and tells whether it agreed at once. This goes before a signal:
 * Windows has none, an idle R notices one only each second, and httpuv can swallow it. A busy app
 * still finds the request once the signal has ended its work.
 */
export function requestStop(port: number, secret: string): Promise<boolean> {
  return new Promise((resolve) => {
    const headers = { [SECRET_HEADER]: secret };
    const timer = setTimeout(resolve, ANSWER_MS, false);
    const settle = (agreed: boolean) => {
      clearTimeout(timer);
      resolve(agreed);
    };
    http
      .get({ host: LOOPBACK, port, path: STOP_PATH, headers, agent: false }, (response) => {
        settle(response.resume().statusCode === 200);
      })
      .on('error', () => settle(false));
  });
}
