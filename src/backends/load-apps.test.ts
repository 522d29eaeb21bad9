import { expect, test } from 'vitest';
import { tempFolder } from '../../e2e/support/unit.js';
import { loadApps } from './load-apps.js';

test('keys for a process warn when the app has none', async () => {
  const config = 'desktop:\n  env: {A: b}\n  writable_app_dir: yes\n  max_upload_mb: 9';
  const dir = tempFolder({ 'app.R': '', 'shinydesk.yml': config });
  const message = expect.stringContaining('no effect with the shinylive strategy');
  expect((await loadApps(dir, { purpose: 'run' })).problems).toEqual([]);
  expect((await loadApps(dir, { purpose: 'export' })).problems).toMatchObject(
    [2, 3, 4].map((line) => ({ severity: 'warning', line, message })),
  );
});
