import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net, { type AddressInfo } from 'node:net';
import path from 'node:path';
import type { Duplex } from 'node:stream';
import tls from 'node:tls';
import type { Desk } from '../support/desk.js';

export const MIRROR_HOST = 'mirror.test';

/**
 * A proxy on loopback that is the only way to `https://mirror.test`, under a certificate that only
 * this desk trusts. It hands those requests to `server` and refuses all others. Set it up before
 * the first launch, which would make a certificate database of its own.
 */
export async function companyNetwork(desk: Desk, server: { url: string }) {
  const { key, cert } = trustedCertificate(desk);
  const secureContext = tls.createSecureContext({
    key: fs.readFileSync(key),
    cert: fs.readFileSync(cert),
  });
  const asked: string[] = [];
  const tunnels: Duplex[] = [];
  const proxy = http.createServer((request, response) => {
    asked.push(request.url!);
    response.writeHead(403).end();
  });
  proxy.on('connect', (request, socket) => {
    asked.push(request.url!);
    tunnels.push(socket.on('error', () => {}));
    if (request.url !== `${MIRROR_HOST}:443`) return void socket.end('HTTP/1.1 403 No\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    const outer = new tls.TLSSocket(socket as net.Socket, { isServer: true, secureContext });
    const inner = net.connect(Number(new URL(server.url).port), '127.0.0.1');
    outer.on('error', () => {}).on('close', () => inner.destroy());
    inner.on('error', () => outer.destroy());
    outer.pipe(inner).pipe(outer);
  });
  await once(proxy.listen(0, '127.0.0.1').unref(), 'listening');
  const url = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  return {
    env: {
      http_proxy: url,
      https_proxy: url,
      no_proxy: '',
      NO_PROXY: '',
      NODE_EXTRA_CA_CERTS: cert,
    },
    /** Each address that the proxy was asked for. */
    asked,
    /** An address on `server`, as it is known behind the proxy. */
    mirrored: (address: string) => address.replace(server.url, `https://${MIRROR_HOST}`),
    close() {
      for (const socket of tunnels) socket.destroy();
      proxy.close();
    },
  };
}

/** Chromium on Linux takes a user's certificates from the NSS database in their home. */
function trustedCertificate(desk: Desk) {
  const [key, cert] = [path.join(desk.folder, 'key.pem'), path.join(desk.folder, 'cert.pem')];
  const request = `req -x509 -nodes -days 2 -newkey rsa:2048 -subj /CN=${MIRROR_HOST} -addext subjectAltName=DNS:${MIRROR_HOST}`;
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'pipe' });
  const database = path.join(desk.home, '.pki', 'nssdb');
  fs.mkdirSync(database, { recursive: true });
  const certutil = (...args: string[]) =>
    execFileSync('certutil', ['-d', `sql:${database}`, ...args]);
  certutil('-N', '--empty-password');
  certutil('-A', '-n', MIRROR_HOST, '-t', 'CP,,', '-i', cert);
  return { key, cert };
}
