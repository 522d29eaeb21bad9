import { expect, test } from 'vitest';
import { shinyPython } from '../../../e2e/support/python.js';
import { testContext } from '../../../e2e/support/unit.js';
import { withDefaultIndex } from './default-index.js';

test("pip's own default fills in for a missing index, and for no other", async () => {
  const fill = async (settings) =>
    withDefaultIndex(settings, testContext().context, await shinyPython());
  expect((await fill({}))['index-url']).toMatch(/^https:\/\/\S+\/simple$/);
  for (const settings of [{ 'index-url': 'https://example.org/simple' }, { 'no-index': '1' }]) {
    expect(await fill(settings)).toEqual(settings);
  }
});
