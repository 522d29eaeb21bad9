import { defineConfig } from '@playwright/test';
import { SLOW_SPECS, SYSTEM_SPECS } from './scripts/test-sides.js';

export default defineConfig({
  testDir: 'e2e',
  timeout: 240_000,
  expect: { timeout: 60_000 },
  workers: Number(process.env.WORKERS ?? 2),
  forbidOnly: Boolean(process.env.CI),
  reporter: [['./e2e/support/skip-reporter.ts'], ['list']],
  projects: [
    {
      name: 'core',
      testMatch: '*.spec.ts',
      testIgnore: [...SLOW_SPECS, ...SYSTEM_SPECS],
      outputDir: 'test-results/core',
    },
    { name: 'slow', testMatch: SLOW_SPECS, outputDir: 'test-results/slow' },
    { name: 'system', testMatch: SYSTEM_SPECS, outputDir: 'test-results/system' },
  ],
});
