import path from 'node:path';
import { STRATEGIES } from '../src/backends/strategies.js';
import { root } from './project.js';

/** The config may not import the backends, so it gets a copy of their table's names. */
export const strategyNames = {
  file: path.join(root, 'src/config/strategy-names.ts'),
  text: `// Made from src/backends/strategies.ts by "npx tsx scripts/generate-reference.ts". Do not edit.
export const STRATEGIES = ${JSON.stringify(Object.keys(STRATEGIES))} as const;
`,
};
