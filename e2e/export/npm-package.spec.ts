import fs from 'node:fs';
import path from 'node:path';
import { rApp } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { root } from '../support/paths.js';

linuxOnly();

// The files of a release are tested in e2e/fronts.
test('installed elsewhere from a git address, verify passes', async ({ desk }) => {
  test.setTimeout(600_000);
  fs.writeFileSync(path.join(desk.folder, 'package.json'), '{}');
  const args = ['install', '--prefer-offline', '--loglevel=error', `git+file://${root}`];
  // The real home holds npm's settings and cache. From version 12, npm takes git only when told to.
  const env = { HOME: process.env.HOME, npm_config_allow_git: 'all' };
  const installed = await desk.start('npm', args, env).finished;
  expect(installed.code, installed.stderr).toBe(0);
  const command = path.join(desk.folder, 'node_modules', '.bin', 'shinydesk');
  const { code, stdout, stderr } = await desk.start(command, ['verify', desk.writeApp(rApp())])
    .finished;
  expect(stdout, stderr).toMatch(/^ok +my-app/);
  expect(code).toBe(0);
});
