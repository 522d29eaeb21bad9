import fs from 'node:fs';
import * as undici from 'undici';

// Debian and Arch, Fedora, openSUSE, Alpine.
const BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

/** `fetch` that trusts what the Linux distribution trusts, such as an employer's own authority. */
export function distributionFetch(
  url: string,
  init: RequestInit,
  proxy: string | undefined,
): Promise<Response> {
  const bundle = [process.env.SSL_CERT_FILE, ...BUNDLES].find(
    (file) => file && fs.existsSync(file),
  );
  const tls = { ca: bundle && fs.readFileSync(bundle) };
  const dispatcher = proxy
    ? new undici.ProxyAgent({ uri: proxy, requestTls: tls, proxyTls: tls })
    : new undici.Agent({ connect: tls });
  return (undici.fetch as unknown as typeof fetch)(url, { ...init, dispatcher } as RequestInit);
}
