import { isDeepStrictEqual } from 'node:util';
import { distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import { childKeys, isSectionList, keyInfo, type KeyInfo } from './keys/key.js';
import { configSchema, type Config } from './schema.js';

/** Each key that takes a value, with its dotted name. */
export function allKeys(schema: z.ZodType = configSchema, prefix = ''): [string, KeyInfo][] {
  return Object.entries(childKeys(schema) ?? {}).flatMap(([name, child]) => {
    const info = keyInfo.get(child);
    if (info) return [[prefix + name, info]];
    return allKeys(child, `${prefix}${name}${isSectionList(child) ? '[]' : ''}.`);
  });
}

const KEY_NAMES = allKeys().map(([name]) => name);

/** What the author may have meant: a near neighbour, or the same name in another section. */
export function nearestKey(path: string[], siblings: string[]): string | undefined {
  const typed = (path.at(-1) ?? '').slice(0, 100).toLowerCase().replaceAll(/[- ]/g, '_');
  const [nearest = ''] = siblings.toSorted((a, b) => distance(typed, a) - distance(typed, b));
  const inSection = (name: string) => [...path.slice(0, -1), name].join('.').replace(/\.\d+/, '[]');
  const gap = distance(typed, nearest);
  if (gap <= Math.min(2, typed.length / 2)) return inSection(nearest);
  const elsewhere = KEY_NAMES.find((name) => `.${name}.`.includes(`.${typed}.`));
  if (elsewhere) return elsewhere.slice(0, `.${elsewhere}.`.indexOf(`.${typed}.`) + typed.length);
  const partial = siblings.find(
    (name) => typed.length > 2 && (name.includes(typed) || typed.includes(name)),
  );
  if (partial) return inSection(partial);
  return gap <= typed.length / 2 ? inSection(nearest) : undefined;
}

/** Whether a key, given by its dotted name, has its default value. */
export function isDefault(key: string, config: Config): boolean {
  const value = key.split('.').reduce<unknown>((map, name) => Object(map)[name], config);
  return isDeepStrictEqual(value, allKeys().find(([name]) => name === key)?.[1].fallback);
}
