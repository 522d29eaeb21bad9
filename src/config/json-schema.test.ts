import fs from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { jsonSchema } from '../../scripts/json-schema.js';
import { referenceFiles } from '../../scripts/reference.js';

test('the JSON Schema and the generated pages are current', async () => {
  for (const [file, text] of await referenceFiles()) {
    const saved = fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
    expect(saved, 'Run "npx tsx scripts/generate-reference.ts".').toBe(text);
  }
});

test('editors accept a good config and mark a bad one', () => {
  const editor = z.fromJSONSchema(jsonSchema() as Parameters<typeof z.fromJSONSchema>[0]);
  const accepts = (config: object) => editor.safeParse(config).success;
  expect(
    accepts({
      app: { version: 1.1, log_level: 'debug', homepage: null },
      build: { platforms: 'linux' },
      lifecycle: { startup_timeout: '10s' },
      apps: [{ id: 'a', name: 'A', path: 'a' }],
    }),
  ).toBe(true);
  expect(accepts({ window: { widht: 900 } })).toBe(false);
  expect(accepts({ build: { runtime_strategy: 'magic' } })).toBe(false);
  expect(accepts({ apps: [{ id: 'a' }] })).toBe(false);
});
