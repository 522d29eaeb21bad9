import path from 'node:path';
import { exportFolder } from '../export/exporting.js';
import { buildWheel } from '../packages/python-index.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { pythonToolIn } from './python-tool.js';

linuxOnly();

test("an app goes through Posit's command, when it is run and when it is exported", async ({
  desk,
}) => {
  // The first run on a machine installs the command.
  test.slow();
  const env = { ...(await pythonToolIn(desk.cache, desk.home)), SHINYDESK_CACHE: desk.cache };
  // The page can reach no index: its packages must come from the site.
  const dir = desk.writeApp({
    'app.py': '# from shiny import App\n# import shinydesk\nimport answers\nanswers.best\n',
    'requirements.txt': './wheels/answers-1.0-py3-none-any.whl\nshinydesk',
    'wheels/answers-1.0-py3-none-any.whl': await buildWheel({
      name: 'answers',
      files: { 'answers/__init__.py': 'from .a_b import best', 'answers/a_b.py': 'best = 42' },
    }),
  });
  const shell = await desk.launch(dir, { strategy: 'shinylive', env });
  const page = await shell.appPage();
  await expect(page.frameLocator('iframe.app-frame').locator('#result')).toHaveText('42');
  const files = await page.evaluate(async () => (await fetch('./app.json')).text());
  expect(files).toContain('"shinydesk/desktop.py"');
  await shell.quit();

  const exported = await exportFolder(desk, dir, path.join(desk.folder, 'out'), ['dir'], env);
  expect(exported.stderr).not.toContain('Converting');
  const noPython = { SHINYDESK_PYTHON: path.join(desk.folder, 'absent') };
  const verified = await desk.cli(['verify', exported.pathOf('dir'), '--json'], noPython);
  expect(JSON.parse(verified.stdout), verified.stderr).toMatchObject({ ok: true });
});
