import fs from 'node:fs';
import path from 'node:path';
import { prerenderedDocument } from '../support/documents.js';
import { removeFolder } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { exportFolder } from './exporting.js';

linuxOnly();
test.describe.configure({ timeout: 600_000 });

test('a prerendered document is rendered at export, and not again at its start', async ({
  desk,
}) => {
  const dir = desk.writeApp({
    'report/my report.Rmd': prerenderedDocument(),
    'report/word.txt': 'Hello\n',
    'shinydesk.yml': 'build: {runtime_strategy: system}',
  });
  const out = path.join(desk.folder, 'out');
  const program = (await exportFolder(desk, dir, out, ['dir'])).pathOf('dir');
  expect(fs.readdirSync(path.join(dir, 'report')).sort()).toEqual(['my report.Rmd', 'word.txt']);
  removeFolder(dir);

  const payload = path.join(path.dirname(program), 'resources/shinydesk');
  expect(fs.readdirSync(path.join(payload, 'app/report/my20report_files')).join()).toMatch(
    /slider/i,
  );
  // Rendering would read it.
  fs.rmSync(path.join(payload, 'app/report/word.txt'));
  const { code, stdout } = await desk.cli(['verify', program]);
  expect(code, stdout).toBe(0);
});
