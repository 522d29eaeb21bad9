import fs from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { startServer } from '../support/apps.js';

/** A name that is not loopback's, which the tests have Chromium resolve to this server. */
export const REMOTE_NAME = 'updates.test';

export type Fault = 'none' | 'down' | 'damaged' | 'insecure' | 'slow';

/**
 * Serves the folder of an export as a release host would, and misbehaves on request. Like GitHub
 * and S3, it takes one range a request, and answers several with the whole file.
 */
export async function startFeed(folder: string) {
  /** `text` is served in place of the export's own feed. */
  const state = { fault: 'none' as Fault, bytesSent: 0, text: undefined as string | undefined };
  const server = await startServer((request, response) => void respond(request, response));

  async function respond({ url = '', headers }: IncomingMessage, response: ServerResponse) {
    const name = path.basename(new URL(url, server.origin).pathname);
    const file = path.join(folder, name);
    const send = (content: Buffer | string) => {
      state.bytesSent += content.length;
      return response.end(content);
    };
    if (state.fault === 'down') return response.writeHead(503).end();
    if (name.endsWith('.yml')) return send(state.text ?? fs.readFileSync(file));
    if (state.fault === 'insecure' && !headers.host?.startsWith(REMOTE_NAME)) {
      return response
        .writeHead(302, { location: `http://${REMOTE_NAME}:${server.port}/${name}` })
        .end();
    }
    const { size } = fs.statSync(file);
    const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(headers.range ?? '') ?? [];
    if (first && state.fault !== 'slow') {
      const range = { start: Number(first), end: Number(last) };
      const part = Buffer.concat(await fs.createReadStream(file, range).toArray());
      // The block map at the end stays whole, so that the update gets as far as its checksum.
      if (state.fault === 'damaged' && range.end < size - 1) part[0]! ^= 1;
      response.writeHead(206, { 'content-range': `bytes ${first}-${last}/${size}` });
      return send(part);
    }
    const content = fs.readFileSync(file);
    if (state.fault === 'damaged') content[size >> 1]! ^= 1;
    response.writeHead(200, { 'content-length': size, 'accept-ranges': 'bytes' });
    let sent = 0;
    const isSlow = () => state.fault === 'slow' && !response.destroyed;
    for (const step = size >> 7; isSlow() && sent < size - step; sent += step) {
      response.write(content.subarray(sent, sent + step));
      await delay(300);
    }
    state.bytesSent += sent;
    return response.destroyed ? response : send(content.subarray(sent));
  }

  return Object.assign(state, server);
}
