import path from 'node:path';
import { expect, test } from 'vitest';
import { manifestWith } from '../../../e2e/export/manifests.js';
import { root } from '../../../e2e/support/paths.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import { downloadPage } from './download-page.js';
import { noticesOf } from './notices.js';

test("the download page links to each file, and the author's text stays text", async () => {
  const text = '<script>@VERSION@ $& "';
  const manifest = await manifestWith({ app: { name: text, description: text, copyright: text } });
  const out = tempFolder({ 'a #1.exe': 'x' });
  const at = { platform: 'win', arch: 'x64', path: path.join(out, 'a #1.exe') } as const;
  const resources = path.join(root, 'resources');
  expect(downloadPage(manifest, [{ ...at, target: 'dir' }], resources)).toBeUndefined();
  const page = downloadPage(manifest, [{ ...at, target: 'nsis' }], resources)!;
  expect(page).toMatch(/href="\.\/a%20%231\.exe">Download for Windows<.*Run anyway/);
  expect(page).not.toContain('<script');
  expect(page.split('&#60;script&#62;@VERSION@ $&#38; &#34;')).toHaveLength(5);
});

test('the notices name each package, and give each licence once', async () => {
  const payload = tempFolder({
    'runtime-r/library/cli/DESCRIPTION':
      'Package: cli\nVersion: 3.6\nLicense: MIT +\n  file LICENSE\n',
    'runtime-r/library/cli/Meta/package.rds': '',
    'runtime-r/library/cli/LICENSE': 'Shared terms',
    'runtime-python/library/a-1.dist-info/METADATA':
      'Name: a\nVersion: 1\nClassifier: License :: OSI Approved :: BSD License\n',
    'runtime-python/library/a-1.dist-info/licenses/COPYING.txt': 'Shared terms',
    'runtime-python/library/a/license.py': 'code',
  });
  const notices = noticesOf(await manifestWith(), [payload], path.join(root, 'dist', 'shell'));
  expect(notices).toContain(
    'a 1, a Python package (BSD License)\ncli 3.6, an R package (MIT + file LICENSE)',
  );
  expect(notices.split('Shared terms')).toHaveLength(2);
  expect(notices).toMatch(/--- shinydesk [^]*--- express [\d.]+ \(MIT\)\s+\(The MIT License/);
  expect(notices).not.toContain('license.py');
});
