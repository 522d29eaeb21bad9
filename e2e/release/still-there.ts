import { expect } from '@playwright/test';

/** Later releases may reword these, and their values differ between machines. Their type stays. */
const FREE_KEYS = new Set(['message', 'error', 'ms']);

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** What `now` lacks of `then`. It may have more keys, and more items in any order. */
export function lostFrom(then: unknown, now: unknown, at = ''): string[] {
  const changed = [`${at} was ${JSON.stringify(then)}, and is ${JSON.stringify(now)}`];
  if (Array.isArray(then)) {
    if (!Array.isArray(now)) return changed;
    return then.flatMap((item, index) => {
      const place = `${at}[${index}]`;
      const isThere = now.some((other) => lostFrom(item, other).length === 0);
      return isThere ? [] : lostFrom(item, now[index], place);
    });
  }
  if (!isObject(then)) return then === now ? [] : changed;
  if (!isObject(now) || Array.isArray(now)) return changed;
  return Object.entries(then).flatMap(([key, value]) =>
    FREE_KEYS.has(key) && typeof value === typeof now[key]
      ? []
      : lostFrom(value, now[key], `${at}.${key}`),
  );
}

export function expectStillThere(then: unknown, now: unknown, name: string): void {
  expect(then, `There is no fixture for ${name}.`).toBeDefined();
  expect.soft(lostFrom(then, now, name)).toEqual([]);
}
