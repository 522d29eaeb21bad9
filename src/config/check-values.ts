import type { z } from 'zod';
import { isRecord } from '../system/store.js';
import { mayHoldPrivateKey } from '../system/update-keys.js';
import { allKeys, nearestKey } from './all-keys.js';
import type { KeyReport } from './key-report.js';
import { childKeys, isSectionList, keyInfo, type KeyInfo } from './keys/key.js';
import { quote } from './problem.js';
import { configSchema, type Config } from './schema.js';
import type { YamlMap } from './yaml-file.js';

export interface CheckedValues {
  /** A key with a bad value has its default. */
  config: Config;
  /** The keys for which the author gave a good value. */
  stated: Set<string>;
}

interface Walk {
  report: KeyReport;
  stated: Set<string>;
}

// Of one section or list. More would bury the rest.
const MAX_REPORTED = 25;

/** Checks key by key, so that one run names every fault. */
export function checkValues(root: YamlMap, report: KeyReport): CheckedValues {
  const stated = new Set<string>();
  const good = keepSection(configSchema, root, [], { report, stated });
  // Only an entry of `apps` that lacks a required key can fail here, and that has been reported.
  const parsed = configSchema.safeParse(good);
  return { config: parsed.data ?? configSchema.parse({ ...good, apps: [] }), stated };
}

function keepGood(schema: z.ZodType, value: unknown, path: string[], walk: Walk): unknown {
  const info = keyInfo.get(schema);
  if (info) return keepValue(schema, info, value, path.join('.'), walk);
  if (isEmpty(value)) return undefined;
  if (!isSectionList(schema)) return keepSection(schema, value, path, walk);
  return [value]
    .flat()
    .map((entry, index) => keepSection(schema, entry, [...path, String(index)], walk));
}

function keepSection(schema: z.ZodType, value: unknown, path: string[], walk: Walk) {
  const children = childKeys(schema) ?? {};
  const names = Object.keys(children);
  if (!isRecord(value)) {
    const cosmetic = allKeys(schema).every(([, info]) => info.cosmetic);
    const remedy = `Indent keys such as "${names[0]}: ..." under it.`;
    return walk.report.add(
      cosmetic ? 'warning' : 'error',
      path.join('.'),
      `must hold keys, not ${describe(value)}. ${remedy}`,
    );
  }
  warnOfUnknownKeys(value, names, path, walk.report);
  return Object.fromEntries(
    Object.entries(children).map(([name, child]) => [
      name,
      keepGood(child, value[name], [...path, name], walk),
    ]),
  );
}

function warnOfUnknownKeys(value: object, known: string[], path: string[], report: KeyReport) {
  // `x-` keys are a common home for anchors.
  const isFree = (name: string) => path.length === 0 && name.startsWith('x-');
  const unknown = Object.keys(value).filter((name) => !known.includes(name) && !isFree(name));
  for (const name of unknown.slice(0, MAX_REPORTED)) {
    const nearest = nearestKey([...path, name], known);
    const remedy = nearest ? `Did you mean ${nearest}?` : `The keys here are ${known.join(', ')}.`;
    report.warn([...path, name].join('.'), `is an unknown key and is ignored. ${remedy}`);
  }
}

function keepValue(schema: z.ZodType, info: KeyInfo, value: unknown, key: string, walk: Walk) {
  const parts = info.json.properties;
  if (isRecord(value) && isRecord(parts))
    warnOfUnknownKeys(value, Object.keys(parts), key.split('.'), walk.report);
  const result = schema.safeParse(value);
  // An empty caption is a choice; any other empty value leaves the key unstated.
  const isEmptyCaption = value === '' && result.success && Boolean(info.fallback);
  if (isEmpty(value) && !isEmptyCaption) {
    return 'fallback' in info ? undefined : walk.report.error(key, 'is missing. Add it.');
  }
  if (result.success) {
    walk.stated.add(key);
    return value;
  }
  for (const issue of result.error.issues.slice(0, MAX_REPORTED)) {
    const { place, found } = locate(value, issue.path);
    const fault = isEmpty(found) ? issue.message : `${issue.message}, not ${describe(found)}`;
    const where = [key, ...place].join('.');
    if (info.cosmetic) walk.report.warn(where, `${fault}. The default is used.`);
    else walk.report.error(where, `${fault}.`);
  }
  return undefined;
}

/** Follows an issue's path in what was typed, where a list may be a map or a single value. */
function locate(value: unknown, path: PropertyKey[]): { place: string[]; found: unknown } {
  const [step] = path;
  if (step === undefined || !value || typeof value !== 'object') return { place: [], found: value };
  const name = typeof step === 'number' ? (Object.keys(value)[step] ?? '') : String(step);
  return { place: [name], found: (value as Record<string, unknown>)[name] };
}

// R writes an empty list, and an empty vector, as `[]`.
const isEmpty = (value: unknown) =>
  typeof value === 'string' ? value === '' : Object.keys(value ?? {}).length === 0;

function describe(value: unknown): string {
  if (typeof value === 'string') {
    return mayHoldPrivateKey(value)
      ? 'a private key, which must stay out of this file'
      : quote(value);
  }
  if (value === null) return 'nothing';
  return Array.isArray(value) ? 'a list' : 'a map';
}
