import fs from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { startServer } from '../support/apps.js';

/** A name that is not loopback's, which the tests have Chromium resolve to this server. */
export const REMOTE_NAME = 'updates.test';

export type Fault = 'none' | 'down' | 'damaged' | 'insecure' | 'slow';

/** Serves the folder of an export as a release host would, and misbehaves on request. */
export async function startFeed(folder: string) {
  const state = { fault: 'none' as Fault, bytesSent: 0 };
  const server = await startServer((request, response) => void respond(request, response));

  async function respond({ url = '', headers }: IncomingMessage, response: ServerResponse) {
    const name = path.basename(new URL(url, server.origin).pathname);
    if (state.fault === 'down') return response.writeHead(503).end();
    const content = fs.readFileSync(path.join(folder, name));
    if (name.endsWith('.yml')) return response.end(content);
    if (state.fault === 'insecure' && !headers.host?.startsWith(REMOTE_NAME)) {
      return response
        .writeHead(302, { location: `http://${REMOTE_NAME}:${server.port}/${name}` })
        .end();
    }
    if (headers.range) {
      return state.fault === 'none'
        ? sendRanges(content, headers.range, response)
        : response.writeHead(416).end();
    }
    if (state.fault === 'damaged') content[content.length >> 1] ^= 1;
    response.writeHead(200, { 'content-length': content.length });
    let sent = 0;
    for (
      const step = content.length >> 7;
      state.fault === 'slow' && sent < content.length - step;
      sent += step
    ) {
      response.write(content.subarray(sent, sent + step));
      await delay(300);
    }
    state.bytesSent += content.length;
    return response.end(content.subarray(sent));
  }

  function sendRanges(content: Buffer, header: string, response: ServerResponse) {
    const parts = [...header.matchAll(/(\d+)-(\d+)/g)].map(([range, first, last]) => ({
      range: `bytes ${range}/${content.length}`,
      bytes: content.subarray(Number(first), Number(last) + 1),
    }));
    state.bytesSent += parts.reduce((sum, { bytes }) => sum + bytes.length, 0);
    if (parts.length === 1)
      return response.writeHead(206, { 'content-range': parts[0].range }).end(parts[0].bytes);
    response.writeHead(206, { 'content-type': 'multipart/byteranges; boundary=part' });
    for (const { range, bytes } of parts) {
      response.write(`\r\n--part\r\nContent-Range: ${range}\r\n\r\n`);
      response.write(bytes);
    }
    return response.end('\r\n--part--\r\n');
  }

  return Object.assign(state, server);
}
