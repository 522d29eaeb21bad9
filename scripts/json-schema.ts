import type { z } from 'zod';
import { childKeys, isSectionList, keyInfo } from '../src/config/keys/key.js';
import { RENAMED, RETIRED } from '../src/config/old-spellings.js';
import { configSchema } from '../src/config/schema.js';

interface JsonSchema {
  properties?: Record<string, JsonSchema>;
  [keyword: string]: unknown;
}

/** What editors check a config file against. Draft 7 is the newest that they all know. */
export function jsonSchema(): JsonSchema {
  const root = describe(configSchema);
  for (const [old, current] of Object.entries(RENAMED))
    addOldKey(root, old, `Another spelling of ${current}.`);
  for (const old of RETIRED) addOldKey(root, old, 'Accepted, and has no effect.');
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'shinydesk config',
    ...root,
    patternProperties: { '^x-': {} },
  };
}

function describe(schema: z.ZodType): JsonSchema {
  const info = keyInfo.get(schema);
  if (info) {
    const { description, json, fallback, shownDefault } = info;
    if (fallback === undefined) return { description, ...json };
    const hasDefault = fallback !== null && !shownDefault;
    return {
      description,
      ...(hasDefault && { default: fallback }),
      anyOf: [json, { type: 'null' }],
    };
  }
  const children = Object.entries(childKeys(schema) ?? {});
  const isRequired = (child: z.ZodType) =>
    keyInfo.has(child) && keyInfo.get(child)?.fallback === undefined;
  const required = children.filter(([, child]) => isRequired(child)).map(([name]) => name);
  const section = {
    ...emptySection(),
    properties: Object.fromEntries(children.map(([name, child]) => [name, describe(child)])),
    ...(required.length > 0 && { required }),
  };
  return isSectionList(schema) ? { type: ['array', 'null'], items: section } : section;
}

const emptySection = (): JsonSchema => ({ type: ['object', 'null'], additionalProperties: false });

function addOldKey(root: JsonSchema, key: string, description: string): void {
  const parts = key.split('.');
  const name = parts.pop() ?? '';
  let parent = root;
  for (const part of parts)
    parent = (parent.properties ??= {})[part] ??= { ...emptySection(), doNotSuggest: true };
  (parent.properties ??= {})[name] = {
    description,
    deprecationMessage: description,
    doNotSuggest: true,
  };
}
