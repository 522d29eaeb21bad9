import fc from 'fast-check';
import { expect, test } from 'vitest';
import { carriesSecret, isAppSocket, judgeNavigation, judgePopup, mayLoad } from './policy.js';

const APP = 'http://127.0.0.1:3838';
const policy = { appOrigin: APP, allowedOrigins: ['https://login.example.org'], network: true };
const offline = { ...policy, network: false };

const BY_SHELL = { isRevisit: false, possibleOpeners: [] };
const topRequest = (url: string, site: string, referrer = '') => ({
  url,
  resourceType: 'mainFrame',
  requestHeaders: { 'Sec-Fetch-Site': site },
  referrer,
});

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
      expect(carriesSecret(topRequest(url, 'none'), policy, BY_SHELL)).toBe(false);
      expect(isAppSocket(`${url.replace('http', 'ws')}/websocket/`, policy)).toBe(false);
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

const [SIGN_IN, FOREIGN] = ['https://login.example.org', 'https://example.org'];

test.each([
  ['the shell', 'none', '', {}, true],
  [
    'the app, through a sign-in',
    'cross-site',
    '',
    { starter: { origin: APP, isTop: false } },
    true,
  ],
  ['a sign-in page', 'cross-site', '', { starter: { origin: SIGN_IN, isTop: true } }, true],
  ['a sign-in frame', 'cross-site', '', { starter: { origin: SIGN_IN, isTop: false } }, false],
  [
    'a foreign page',
    'cross-site',
    '',
    { starter: { origin: FOREIGN, isTop: true }, isRevisit: true },
    false,
  ],
  ['a frame that has gone', 'cross-site', '', {}, false],
  ['Reload after a sign-in', 'cross-site', '', { isRevisit: true }, true],
  ["the app's link", 'none', `${APP}/`, { possibleOpeners: [APP, FOREIGN] }, true],
  ['a link that may be foreign', 'none', '', { possibleOpeners: [APP, FOREIGN] }, false],
])('a page asked for by %s', (_who, site, referrer, known, expected) => {
  const request = topRequest(`${APP}/x`, site, referrer);
  expect(carriesSecret(request, policy, { ...BY_SHELL, ...known })).toBe(expected);
});

test.each([
  ['ws://127.0.0.1:3838/websocket/', true],
  ['ws://127.0.0.1:3838/mounted/websocket/?a=1', true],
  ['ws://127.0.0.1:3838/__shinydesk__/stop?/websocket/', false],
  ['ws://127.0.0.1:3839/websocket/', false],
  [`blob:${APP}/websocket/`, false],
])('the shell opens %s for a page: %s', (url, expected) => {
  expect(isAppSocket(url, policy)).toBe(expected);
});
