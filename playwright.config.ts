import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  timeout: 240_000,
  expect: { timeout: 60_000 },
  workers: Number(process.env.WORKERS ?? 1),
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
