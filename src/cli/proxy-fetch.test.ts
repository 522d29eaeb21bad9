import { expect, it } from 'vitest';
import { proxyFromEnv } from './proxy-fetch.js';

const proxy = 'http://proxy.test:3128';

it.each([
  ['https://cdn.test/r', {}, undefined],
  ['https://cdn.test/r', { HTTPS_PROXY: proxy }, proxy],
  ['https://cdn.test/r', { all_proxy: 'proxy.test:3128' }, proxy],
  ['https://cdn.test/r', { http_proxy: proxy }, undefined],
  ['http://127.0.0.1:8000/r', { http_proxy: proxy }, undefined],
  ['https://a.cdn.test/r', { https_proxy: proxy, NO_PROXY: 'other.test, .cdn.test' }, undefined],
  ['https://cdn.test/r', { https_proxy: proxy, no_proxy: 'cdn.test:443' }, undefined],
  ['https://mycdn.test/r', { https_proxy: proxy, no_proxy: 'cdn.test,' }, proxy],
  ['https://cdn.test/r', { https_proxy: proxy, no_proxy: '*' }, undefined],
])('routes %s with %o through %s', (url, env, expected) => {
  expect(proxyFromEnv(new URL(url), env)).toBe(expected);
});
