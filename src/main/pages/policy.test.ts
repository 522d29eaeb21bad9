import fc from 'fast-check';
import { expect, test } from 'vitest';
import { carriesSecret, judgeNavigation, judgePopup, mayLoad } from './policy.js';

const APP = 'http://127.0.0.1:3838';
const policy = { appOrigin: APP, allowedOrigins: ['https://login.example.org'], network: true };
const offline = { ...policy, network: false };

test.each([
  [`${APP}/page?x=1`, 'inside', 'inside'],
  [`blob:${APP}/1234`, 'inside', 'inside'],
  ['https://login.example.org/authorize', 'inside', 'deny'],
  ['https://login.example.org.example.com/', 'system', 'deny'],
  ['http://127.0.0.1:38380/', 'system', 'deny'],
  ['http://127.0.0.1:3838@example.org/', 'system', 'deny'],
  ['mailto:help@example.org', 'system', 'deny'],
  ['file:///etc/hosts', 'deny', 'deny'],
  ['shinydesk://shell/lifecycle.html', 'deny', 'deny'],
  ['data:text/html,x', 'deny', 'deny'],
  ['ms-msdt:/id', 'deny', 'deny'],
  ['no address', 'deny', 'deny'],
])('%s is %s, and with no network %s', (url, online, without) => {
  expect(judgeNavigation(url, policy)).toBe(online);
  expect(judgePopup(url, offline)).toBe(without);
});

test('no foreign address gets the secret, stays inside, or loads with no network', () => {
  const lookalike = fc.string().map((tail) => `${APP}${tail}`);
  fc.assert(
    fc.property(fc.oneof(fc.webUrl(), lookalike), (url) => {
      fc.pre(!URL.canParse(url) || new URL(url).origin !== APP);
      expect(carriesSecret({ url, resourceType: 'mainFrame', requestHeaders: {} }, policy)).toBe(
        false,
      );
      expect(judgeNavigation(url, policy)).not.toBe('inside');
      expect(mayLoad(url, offline)).toBe(false);
    }),
  );
});

test.each([
  ['xhr', { 'Sec-Fetch-Site': 'same-origin' }, true],
  ['xhr', { 'Sec-Fetch-Site': 'same-site' }, false],
  ['subFrame', { 'Sec-Fetch-Site': 'cross-site' }, false],
  ['image', {}, false],
  ['webSocket', { Origin: APP }, true],
  ['webSocket', { Origin: 'https://example.org' }, false],
])('a %s request with %o carries the secret: %s', (resourceType, requestHeaders, expected) => {
  const url = resourceType === 'webSocket' ? 'ws://127.0.0.1:3838/websocket/' : `${APP}/x`;
  expect(carriesSecret({ url, resourceType, requestHeaders }, policy)).toBe(expected);
});

test("a download carries the secret only from the app's own frame", () => {
  const from = (origin: string) =>
    carriesSecret(
      { url: `${APP}/x`, resourceType: 'other', requestHeaders: {}, frame: { origin } },
      policy,
    );
  expect([from(APP), from('https://example.org')]).toEqual([true, false]);
});
