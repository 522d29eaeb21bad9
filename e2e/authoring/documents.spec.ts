import fs from 'node:fs';
import path from 'node:path';
import { expectLiveApp } from '../support/apps.js';
import { LIVE_DOCUMENT, prerenderedDocument } from '../support/documents.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';

for (const [name, text] of [
  ['runtime: shiny', LIVE_DOCUMENT],
  ['shiny_prerendered', prerenderedDocument()],
] as const) {
  test(`a document with ${name} is live, guarded, and writes nothing beside it`, async ({
    desk,
  }) => {
    const dir = desk.writeApp({ 'report/my report.Rmd': text, 'report/word.txt': 'Hello\n' });
    const page = await (await desk.launch(dir)).appPage();
    await expectLiveApp(page);
    await expect(page.locator('.irs-handle')).toBeVisible();
    expect((await fetch(page.url())).status).toBe(403);
    expect(fs.readdirSync(path.join(dir, 'report')).sort()).toEqual(['my report.Rmd', 'word.txt']);
  });
}

// Quarto itself is on no package registry. Shiny's own command writes the app.py, as under Quarto.
const QUARTO = `#!/bin/sh
echo "$@" >> calls.txt
echo '<html><head><meta name="shiny-dependency-placeholder" content=""></head><body>
<div id="sum" class="shiny-text-output"></div></body></html>' > board.html
shiny cells-to-app cells.json app.py && sed -i 's/##STATIC_ASSETS_PLACEHOLDER##/[]/' app.py
`;

test('a Quarto document is rendered when it has changed, and then needs no Quarto', async ({
  desk,
}) => {
  linuxOnly();
  const text = 'from shiny import render\n@render.text\ndef sum():\n    return 1 + 1';
  const cells = [{ text, classes: ['python'], context: ['server'] }];
  const dir = desk.writeApp({
    'board.qmd': `---\nserver: shiny\n---\n\n\`\`\`{python}\n${text}\n\`\`\`\n`,
    'cells.json': JSON.stringify({ schema_version: 1, cells, html_file: 'board.html' }),
  });
  const quarto = path.join(desk.folder, 'quarto');
  const env = { QUARTO_PATH: quarto };
  const refused = await desk.cli(['check', dir], env);
  expect(refused).toMatchObject({ code: 1, stdout: expect.stringContaining('Install Quarto') });

  fs.writeFileSync(quarto, QUARTO, { mode: 0o755 });
  const verified = await desk.cli(['verify', dir], env);
  expect(verified.code, verified.stdout + verified.stderr).toBe(0);
  const calls = fs.readFileSync(path.join(dir, 'calls.txt'), 'utf8');
  expect(calls).toBe(`render ${path.join(dir, 'board.qmd')}\n`);

  fs.rmSync(quarto);
  expect(JSON.parse((await desk.cli(['check', dir, '--json'], env)).stdout).problems).toEqual([]);
});
