import { defineConfig } from 'vitest/config';
import { SLOW_UNIT_TESTS, SYSTEM_UNIT_TESTS } from './scripts/test-sides.js';

export default defineConfig({
  test: {
    setupFiles: ['e2e/support/seed.ts'],
    // The default leaves a core unused, which on a small machine is half of it.
    maxWorkers: '100%',
    // Many unit tests start real processes.
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'core',
          include: ['{src,e2e,scripts}/**/*.test.ts'],
          exclude: [...SLOW_UNIT_TESTS, ...SYSTEM_UNIT_TESTS],
        },
      },
      { extends: true, test: { name: 'slow', include: SLOW_UNIT_TESTS } },
      { extends: true, test: { name: 'system', include: SYSTEM_UNIT_TESTS } },
    ],
  },
});
