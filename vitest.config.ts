import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts'],
    setupFiles: ['e2e/support/seed.ts'],
    // The default leaves a core unused, which on a small machine is half of it.
    maxWorkers: '100%',
    // Many unit tests start real processes.
    testTimeout: 120_000,
    hookTimeout: 300_000,
    retry: process.env.CI ? 1 : 0,
  },
});
