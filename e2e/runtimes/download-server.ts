import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';

/** What goes wrong with one request. */
export interface Fault {
  status?: number;
  redirect?: string;
  /** Closes the connection after this many bytes of the body. */
  cutAfter?: number;
  /** Sends this many bytes of the body, and the rest only once `until` has resolved. */
  holdAfter?: number;
  until?: Promise<unknown>;
  /** Flips a byte. */
  corrupt?: boolean;
  ignoreRange?: boolean;
  hideLength?: boolean;
}

export interface SeenRequest {
  method: string;
  url: string;
  headers: http.IncomingHttpHeaders;
}

export const sha256 = (bytes: Uint8Array | string): string =>
  createHash('sha256').update(bytes).digest('hex');

/** Serves files on loopback with ranges and ETags. Each request takes the next of `faults`. */
export async function serveDownloads(files: Record<string, Buffer>) {
  const faults: Fault[] = [];
  const requests: SeenRequest[] = [];
  const server = http.createServer((request, response) => {
    const { method = '', url = '', headers } = request;
    requests.push({ method, url, headers });
    const fault = faults.shift() ?? {};
    const file = files[url.slice(1).split('?')[0]!];
    if (fault.redirect) response.writeHead(302, { location: fault.redirect }).end();
    else if (fault.status || !file) response.writeHead(fault.status ?? 404).end();
    else send(file, fault, headers, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () =>
    new Promise<void>((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, files, faults, requests, close };
}

function send(
  file: Buffer,
  fault: Fault,
  headers: http.IncomingHttpHeaders,
  response: http.ServerResponse,
): void {
  const etag = `"${sha256(file).slice(0, 16)}"`;
  const isResumable = !fault.ignoreRange && (headers['if-range'] ?? etag) === etag;
  const start = isResumable ? Number(/^bytes=(\d+)-$/.exec(headers.range ?? '')?.[1] ?? 0) : 0;
  if (start > 0 && start >= file.length) return void response.writeHead(416).end();

  const body = Buffer.from(file.subarray(start));
  if (fault.corrupt) body[body.length >> 1]! ^= 0xff;
  response.writeHead(start > 0 ? 206 : 200, {
    etag,
    ...(fault.hideLength ? {} : { 'content-length': body.length }),
    ...(start > 0 ? { 'content-range': `bytes ${start}-${file.length - 1}/${file.length}` } : {}),
  });
  const { cutAfter, holdAfter, until } = fault;
  if (cutAfter !== undefined) {
    response.write(body.subarray(0, cutAfter), () => response.socket?.end());
  } else if (holdAfter !== undefined) {
    response.write(body.subarray(0, holdAfter));
    void until?.then(() => response.end(body.subarray(holdAfter)));
  } else {
    response.end(body);
  }
}
