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

test("check warns of another strategy's keys, unless they hold their defaults", async () => {
  const warned = async (strategy: string) => {
    const config = `build: {runtime_strategy: ${strategy}}
container: {volumes: [a:/a], pull_on_start: yes}
dependencies:
  r:
    prune: no
    download: {url: 'https://example.org/r.tar.gz', sha256: ${'a'.repeat(64)}}`;
    const dir = tempFolder({ 'app.R': '', 'shinydesk.yml': config });
    const { problems } = await loadApps(dir, { purpose: 'check' });
    return problems.map(({ line, message }) => `${line} ${message}`);
  };
  expect(await warned('bundled')).toEqual([
    '2 container.volumes has no effect with the bundled strategy. Remove it, or choose container.',
  ]);
  expect(await warned('container')).toEqual([
    expect.stringMatching(/^5 dependencies.r.prune .* choose bundled\.$/),
    expect.stringMatching(/^6 dependencies.r.download .* choose auto-download or bundled\.$/),
  ]);
});
