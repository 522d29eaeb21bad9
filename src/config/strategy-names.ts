/** What an author can type. The compiler asks for an entry of each in `src/backends/strategies.ts`. */
export const STRATEGIES = ['shinylive', 'bundled', 'system', 'auto-download', 'container'] as const;
