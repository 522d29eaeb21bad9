import { Readable } from 'node:stream';
import { app, net, session } from 'electron';
import { messageOf } from '../../system/failure.js';

// Once Chromium's network service has crashed, each request of an earlier session fails.
let crashes = 0;
app.on('child-process-gone', (_event, { serviceName }) => {
  if (serviceName === 'network.mojom.NetworkService') crashes++;
});

export async function networkSession(purpose = 'downloads'): Promise<Electron.Session> {
  await app.whenReady();
  return session.fromPartition(`${purpose}-${crashes}`, { cache: false });
}

/** `fetch` with the system's proxy and certificates. */
export async function systemFetch(url: string, init: RequestInit = {}): Promise<Response> {
  try {
    return await chromiumFetch(url, init);
  } catch (error) {
    // On Linux, Chromium knows the authorities of its own store, but not the distribution's.
    const isUnknownAuthority = messageOf(error).includes('ERR_CERT_AUTHORITY_INVALID');
    if (process.platform !== 'linux' || !isUnknownAuthority) throw error;
    const { distributionFetch } = await import('./distribution-fetch.js');
    return distributionFetch(url, init, await systemProxyFor(url));
  }
}

async function chromiumFetch(url: string, init: RequestInit): Promise<Response> {
  const through = await networkSession();
  if (init.redirect !== 'manual') return through.fetch(url, init);

  // Electron's own fetch rejects a manual redirect instead of giving its response.
  const { signal } = init;
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    const request = net.request({ url, method: init.method, session: through, redirect: 'manual' });
    new Headers(init.headers).forEach((value, name) => request.setHeader(name, value));
    let body: Readable | undefined;
    const fail = (error: Error) => (body ? body.destroy(error) : reject(error));
    const abort = () => {
      fail(signal?.reason as Error);
      request.abort();
    };
    signal?.addEventListener('abort', abort, { once: true });
    request.on('error', fail);
    request.on('redirect', (status, _method, location) => {
      resolve(new Response(null, { status, headers: { location } }));
      request.abort();
    });
    request.on('response', (response) => {
      body = response as unknown as Readable;
      body.on('error', () => {});
      body.once('close', () => {
        signal?.removeEventListener('abort', abort);
        if (!body?.readableEnded) request.abort();
      });
      const headers = Object.entries(response.headers).map(([name, value]): [string, string] => [
        name,
        String(value),
      ]);
      const hasBody = ![204, 205, 304].includes(response.statusCode);
      const stream = hasBody ? (Readable.toWeb(body) as ReadableStream) : null;
      resolve(new Response(stream, { status: response.statusCode, headers }));
    });
    request.end();
  });
}

/** The system's proxy for an address, spelt as installers take it. */
export async function systemProxyFor(url: string): Promise<string | undefined> {
  const route = await (await networkSession()).resolveProxy(url);
  const [, kind = '', host] = /^(\w+) ([^;\s]+)/.exec(route) ?? [];
  const scheme = { PROXY: 'http', HTTPS: 'https', SOCKS: 'socks4', SOCKS5: 'socks5' }[kind];
  return scheme && `${scheme}://${host}`;
}
