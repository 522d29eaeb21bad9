import fs from 'node:fs';
import path from 'node:path';
import { rApp } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { root } from '../support/paths.js';

linuxOnly();

for (const source of ['npm pack', 'a git address']) {
  test(`installed elsewhere from ${source}, verify passes`, async ({ desk }) => {
    test.setTimeout(600_000);
    // The real home holds npm's settings and cache.
    const run = async (command: string, ...args: string[]) => {
      const result = await desk.start(command, args, { HOME: process.env.HOME }).finished;
      expect(result.code, result.stderr).toBe(0);
      return result.stdout.trim();
    };
    const spec =
      source === 'npm pack'
        ? `./${await run('npm', 'pack', '--ignore-scripts', '--silent', root)}`
        : `git+file://${root}`;
    fs.writeFileSync(path.join(desk.folder, 'package.json'), '{}');
    await run('npm', 'install', '--prefer-offline', '--loglevel=error', spec);
    const command = path.join(desk.folder, 'node_modules', '.bin', 'shinydesk');
    const { code, stdout, stderr } = await desk.start(command, ['verify', desk.writeApp(rApp())])
      .finished;
    expect(stdout, stderr).toMatch(/^ok +my-app/);
    expect(code).toBe(0);
  });
}
