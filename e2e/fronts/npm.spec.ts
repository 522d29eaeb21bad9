import path from 'node:path';
import { rApp } from '../support/apps.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly } from '../support/fixtures.js';
import { outputOf } from './author.js';
import { test } from './release.js';

linuxOnly();
test.describe.configure({ timeout: 1_200_000 });

test('the npm tarball verifies an app', async ({ desk, release }) => {
  writeFiles(desk.folder, { 'package.json': '{}' });
  const install = ['install', '--prefer-offline', '--no-audit', '--loglevel=error', release.npm];
  // The real home holds npm's settings and cache.
  await outputOf(desk.start('npm', install, { HOME: process.env.HOME }));
  const command = path.join(desk.folder, 'node_modules', '.bin', 'shinydesk');
  expect(await outputOf(desk.start(command, ['verify', desk.writeApp(rApp())]))).toMatch(/^ok /);
});
