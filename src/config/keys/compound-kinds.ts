import { z } from 'zod';
import { isRecord } from '../../system/store.js';
import type { Kind } from './key.js';
import { filePath, line, listOf, matching, scalar, webUrl } from './kinds.js';

export interface Author {
  name: string;
  email: string | null;
  url: string | null;
}

export interface Volume {
  /** As typed: it may start with `~`, or be relative to the config file. */
  host: string;
  container: string;
  readOnly: boolean;
}

const orNull = <T>({ schema }: Kind<T>) => schema.nullish().transform((value) => value ?? null);
const email = matching('email', 'an email address', /^[^\s@<>]+@[^\s@<>]+$/);

export const author: Kind<Author> = {
  schema: z.preprocess(
    (value) => (typeof value === 'string' ? splitAuthor(value) : value),
    z.object(
      {
        name: orNull(line).transform((value) => value ?? ''),
        email: orNull(email),
        url: orNull(webUrl),
      },
      'must be "Name <email> (url)", or hold name, email and url',
    ),
  ),
  label: '`Name <email> (url)`, or map of `name`, `email`, `url`',
  json: { type: ['string', 'object'], properties: { name: line.json, email: {}, url: {} } },
};

const volume = scalar<Volume>(
  'mount',
  '"host folder:/container/folder", with ":ro" after it for read-only',
  (value) => {
    // The host side may have a drive letter, so the container side is found from the end.
    const [, host, container, mode] = /^(.+):(\/[^:]*)(?::(ro|rw))?$/.exec(value.trim()) ?? [];
    return host && container ? { host, container, readOnly: mode === 'ro' } : undefined;
  },
);

export const volumes: Kind<Volume[]> = {
  schema: z.preprocess((value) => joinPairs(value, ':'), listOf(volume).schema),
  label: 'map of `host: container`, or list of `host:container[:ro]`',
  json: { type: ['object', 'array', 'string'] },
};

const variable = scalar<[string, string]>(
  'variable',
  'NAME=value, with a name of letters, digits and underscores',
  (value) => {
    const [, name, content] = /^([A-Za-z_][\w.]*)=(.*)$/s.exec(value) ?? [];
    return name ? [name, content ?? ''] : undefined;
  },
);

export const environment: Kind<Record<string, string>> = {
  schema: z
    .preprocess((value) => joinPairs(value, '='), listOf(variable).schema)
    .transform((pairs) => Object.fromEntries(pairs)),
  label: 'map, or list of `NAME=value`',
  json: { type: ['object', 'array', 'string'] },
};

const sha256 = scalar('SHA-256', "the archive's SHA-256 sum, 64 hexadecimal digits", (value) =>
  /^[\da-f]{64}$/i.test(value.trim()) ? value.trim().toLowerCase() : undefined,
);

export const archive: Kind<{ url: string; sha256: string }> = {
  schema: z.object({ url: filePath.schema, sha256: sha256.schema }, 'must hold url and sha256'),
  label: 'map of `url`, `sha256`',
  json: {
    type: 'object',
    properties: { url: { type: 'string' }, sha256: { type: 'string' } },
    required: ['url', 'sha256'],
  },
};

const MACHINES = ['win-x64', 'win-arm64', 'mac-x64', 'mac-arm64', 'linux-x64', 'linux-arm64'];

export const archives: Kind<Record<string, { url: string; sha256: string }>> = {
  schema: z
    .record(z.string(), archive.schema, 'must hold a url and a sha256 for each machine')
    .refine(
      (all) => Object.keys(all).every((machine) => MACHINES.includes(machine)),
      `takes only the machines ${MACHINES.join(', ')}`,
    ),
  label: 'map of machines',
  json: { type: 'object', propertyNames: { enum: MACHINES }, additionalProperties: archive.json },
};

function splitAuthor(text: string) {
  const address = /<([^<>]*)>/.exec(text);
  const site = /\((https?:[^()]*)\)/i.exec(text);
  const name = text.replace(address?.[0] ?? '', '').replace(site?.[0] ?? '', '');
  return { name, email: address?.[1], url: site?.[1] };
}

/** Rewrites a map, or the maps in a list, as the `key<separator>value` texts of the list form. */
function joinPairs(value: unknown, separator: string): unknown[] {
  return [value].flat().flatMap((item: unknown) => {
    if (!isRecord(item)) return [item];
    return Object.entries(item).map(([key, entry]) =>
      typeof entry === 'string' || entry === null ? key + separator + (entry ?? '') : [entry],
    );
  });
}
