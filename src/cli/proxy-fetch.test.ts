import dns from 'node:dns';
import { once } from 'node:events';
import net from 'node:net';
import { expect, it, onTestFinished, vi } from 'vitest';
import { proxyFetch } from './proxy-fetch.js';

const { lookup } = dns;
vi.spyOn(dns, 'lookup').mockImplementation(((_name: string, options: object, done: () => void) =>
  lookup('127.0.0.1', options, done)) as typeof lookup);

/** A server on loopback that notes its name and ends each request with an error. */
async function listen(name: string, reached: string[]): Promise<number> {
  const server = net.createServer((socket) => {
    reached.push(name);
    socket
      .on('error', () => {})
      .once('data', () => socket.end('HTTP/1.1 502 No\r\ncontent-length: 0\r\n\r\n'));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return (server.address() as net.AddressInfo).port;
}

const proxy = 'http://PROXY';

it.each([
  ['https://cdn.test', {}, 'origin'],
  ['https://cdn.test', { HTTPS_PROXY: proxy }, 'proxy'],
  ['https://cdn.test', { all_proxy: 'PROXY' }, 'proxy'],
  ['https://cdn.test', { http_proxy: proxy }, 'origin'],
  ['http://127.0.0.1', { http_proxy: proxy }, 'origin'],
  ['https://a.cdn.test', { https_proxy: proxy, NO_PROXY: 'other.test, cdn.test' }, 'origin'],
  ['https://cdn.test', { https_proxy: proxy, no_proxy: '.cdn.test:PORT' }, 'origin'],
  ['https://mycdn.test', { https_proxy: proxy, no_proxy: 'cdn.test,' }, 'proxy'],
  ['https://cdn.test', { https_proxy: proxy, no_proxy: '*' }, 'origin'],
])('sends %s with %o to the %s', async (host, template, expected) => {
  const reached: string[] = [];
  const warning = vi.fn();
  process.once('warning', warning);
  const [port, proxyPort] = [await listen('origin', reached), await listen('proxy', reached)];
  const env = JSON.stringify(template)
    .replace('PORT', String(port))
    .replace(/(?<!_)PROXY/, `127.0.0.1:${proxyPort}`);
  await proxyFetch(JSON.parse(env))(`${host}:${port}/r`).catch(() => {});
  expect([...new Set(reached)]).toEqual([expected]);
  expect(warning).not.toHaveBeenCalled();
});
