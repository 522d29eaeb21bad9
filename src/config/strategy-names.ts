// Made from src/backends/strategies.ts by "npx tsx scripts/generate-reference.ts". Do not edit.
export const STRATEGIES = ['system', 'auto-download', 'bundled', 'container', 'shinylive'] as const;
