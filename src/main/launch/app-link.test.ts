import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addressOf, placeOf } from './app-link.js';
import { isLaunchRequest, parseLaunchRequest } from './launch-request.js';

const APP = 'http://127.0.0.1:5000/';

test.each([
  'http://127.0.0.1:3838/page?_inputs_&note=%22a%22#top',
  ' <http://localhost/page?_inputs_&no\r\nte=%22a%22#top>\n',
  'HTTP://[::1]:1/page?_inputs_&note="a"#top',
])('a link opens at the port that the app has now: %j', (link) => {
  expect(addressOf(placeOf(link)!, APP)).toBe(`${APP}page?_inputs_&note=%22a%22#top`);
});

test.each([
  '',
  'notes.csv',
  'https://example.org/?_inputs_',
  'http://127.0.0.1@example.org/',
  'file://localhost/notes.csv',
  'http://127.0.0.1/__shinydesk__/stop',
  'http://127.0.0.1/%5f_shinydesk__/stop',
])('%j is no link to the app', (link) => expect(placeOf(link)).toBeUndefined());

test('no link leads to another origin', () => {
  const piece = fc.constantFrom('/', '\\', '@', ':', '..', '?', '#', '%2f', '\t', 'example.org');
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const place = placeOf(`http://127.0.0.1:1/${pieces.join('')}`)!;
      expect(new URL(addressOf(place, APP)).host).toBe('127.0.0.1:5000');
    }),
  );
});

test('a launch takes a link among its arguments', () => {
  const request = parseLaunchRequest(['--app=a', `${APP}?x=1`, 'https://example.org/'], '.');
  expect(request).toEqual({ appId: 'a', files: [], link: `${APP}?x=1` });
  expect([request, { files: [], link: 1 }].map(isLaunchRequest)).toEqual([true, false]);
});
