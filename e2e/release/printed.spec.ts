import { expect, linuxOnly } from '../support/fixtures.js';
import { PRINTED } from './printed.js';
import { test } from './release-test.js';
import { lostFrom } from './still-there.js';

linuxOnly();

for (const [name, read] of Object.entries(PRINTED)) {
  test(`all that the release printed is still printed: ${name}`, async ({ today, released }) => {
    released.expectIn(`printed/${name}`, await read(today));
  });
}

test('the comparison allows additions and new wording, and no loss', () => {
  const then = { ok: true, list: [{ id: 'a', message: 'Old words' }], none: null };
  const list = [{ id: 'new' }, { id: 'a', message: 'New words', added: 1 }];
  expect(lostFrom(then, { ...then, list, added: 1 })).toEqual([]);
  for (const loss of [{ ok: 'true' }, { list: [] }, { list: [{ id: 'a' }] }, { none: undefined }]) {
    expect(lostFrom(then, { ...then, ...loss })).toHaveLength(1);
  }
});
