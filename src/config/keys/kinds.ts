import { z } from 'zod';
import { isRecord } from '../../system/store.js';
import { isColour } from '../colour.js';
import type { Kind } from './key.js';

// YAML reads `version: 1.10` as a number, so editors must allow one where text is due.
const TEXT_JSON = { type: ['string', 'number'] };

/** A scalar that `read` turns into a value, or into undefined when it is not what `expected` says. */
export function scalar<T>(
  label: string,
  expected: string | ((typed: string) => string),
  read: (text: string) => T | undefined,
  json: Kind<T>['json'] = TEXT_JSON,
): Kind<T> {
  const schema = z.unknown().transform((input, context) => {
    const value = typeof input === 'string' && !input.includes('\0') ? read(input) : undefined;
    if (value !== undefined) return value;
    const typed = typeof input === 'string' ? input : '';
    const wanted = typeof expected === 'string' ? expected : expected(typed);
    context.addIssue({ code: 'custom', message: `must be ${wanted}` });
    return z.NEVER;
  });
  return { schema, label, json };
}

export const matching = (label: string, expected: string, pattern: RegExp) =>
  scalar(label, expected, (value) => (pattern.test(value.trim()) ? value.trim() : undefined));

export const text = scalar('text', 'text', (value) => value);

/** Text for titles and metadata, where a line break has no place. */
export const line = scalar('text', 'text', (value) => value.replaceAll(/[\p{Cc}]+/gu, ' ').trim());

export const name = scalar(
  'text',
  'text that is not empty',
  (value) => value.replaceAll(/\p{Cc}+/gu, ' ').trim() || undefined,
);

export const filePath = matching('path', 'a path', /^\P{Cc}+$/u);

export const flag = scalar('boolean', 'true or false', readBoolean, {
  anyOf: [{ type: 'boolean' }, { enum: ['yes', 'no'] }],
});

export const colour = scalar(
  'colour',
  'a colour such as "#1f6feb", "navy" or "rgb(31, 111, 235)"',
  (value) => {
    const typed = value.trim().replace(/^(?=[\da-f]{6}$)/i, '#');
    return isColour(typed) ? typed : undefined;
  },
  { type: 'string' },
);

export function integer(minimum: number, maximum: number): Kind<number> {
  const read = (value: string) => inRange(readNumber(value), minimum, maximum);
  const range = `${minimum} to ${maximum}`;
  return scalar(range, `a whole number from ${range}`, read, { type: 'integer', minimum, maximum });
}

const UNITS: Record<string, number> = { '': 1, ms: 1, s: 1000, sec: 1000, m: 60_000, min: 60_000 };

export function duration(minimum: number): Kind<number> {
  const maximum = 2 ** 31 - 1;
  const read = (value: string) => {
    const unit = /(?:ms|sec|s|min|m)$/.exec(value.trim())?.[0] ?? '';
    const amount = readNumber(value.trim().slice(0, value.trim().length - unit.length));
    return inRange(Math.round(amount * (UNITS[unit] ?? NaN)), minimum, maximum);
  };
  const expected = `milliseconds from ${minimum} to ${maximum}, or a time such as 10s or 2min`;
  return scalar('duration', expected, read, {
    type: ['integer', 'string'],
    minimum,
    maximum,
    pattern: '^[0-9.]+ ?(ms|s|sec|m|min)?$',
  });
}

export function oneOf<const T extends string>(
  values: readonly T[],
  aliases: Record<string, NoInfer<T>> = {},
): Kind<T> {
  const known = new Map([...values.map((v) => [v, v] as const), ...Object.entries(aliases)]);
  return scalar(
    values.map((value) => `\`${value}\``).join(', '),
    `one of ${values.join(', ')}`,
    (value) => known.get(value.trim().toLowerCase()),
    { enum: [...values] },
  );
}

export function url(...schemes: string[]): Kind<string> {
  const read = (value: string) => {
    const typed = value.trim();
    const hasScheme = schemes.some((scheme) => typed.toLowerCase().startsWith(`${scheme}://`));
    return hasScheme && URL.canParse(typed) && !/[\s\p{Cc}]/u.test(typed) ? typed : undefined;
  };
  const starts = schemes.map((scheme) => `${scheme}://`).join(' or ');
  return scalar('URL', `an address without spaces that starts with ${starts}`, read, {
    type: 'string',
  });
}

export const webUrl = url('https', 'http');

/** A list, or a single value in its place. R writes a named vector as a map: its values count. */
export function listOf<T>(item: Kind<T>, { named = false } = {}): Kind<T[]> {
  const toList = (value: unknown) => {
    if (Array.isArray(value)) return value as unknown[];
    if (!isRecord(value)) return [value];
    return named || Object.keys(value).length === 0 ? Object.values(value) : [value];
  };
  const forms = [{ type: 'array', items: item.json }, item.json];
  return {
    schema: z
      .preprocess(toList, z.array(item.schema.nullable()))
      .transform((items) => [...new Set(items.filter((value): value is T => value !== null))]),
    label: `list of ${item.label}`,
    json: {
      anyOf: named ? [...forms, { type: 'object', additionalProperties: item.json }] : forms,
    },
  };
}

function readBoolean(value: string): boolean | undefined {
  if (/^(?:true|yes|on|y|t)$/i.test(value.trim())) return true;
  return /^(?:false|no|off|n|f)$/i.test(value.trim()) ? false : undefined;
}

// R writes 1200 as `1200.0` and 100000 as `1.0e+05`.
const readNumber = (value: string) =>
  /^\+?\d[\d_]*(?:\.\d*)?(?:e[+-]?\d+)?$/i.test(value.trim())
    ? Number(value.replaceAll('_', ''))
    : NaN;

const inRange = (value: number, minimum: number, maximum: number) =>
  Number.isInteger(value) && value >= minimum && value <= maximum ? value : undefined;
