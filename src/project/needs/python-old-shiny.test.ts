import { expect, test } from 'vitest';
import { tempFolder } from '../../../e2e/support/unit.js';
import type { PythonDependencies } from '../../config/dependencies.js';
import { loadProject } from '../load-project.js';

const OLD = 'x = 1\npage = ui.navset_tab(ui.nav("One"))';

test.each([
  [OLD, '', 'shiny<1'],
  [OLD, 'Shiny>=0.5', 'Shiny>=0.5,<1'],
  ['\nshiny.ui.panel_main ()', 'shiny', 'shiny<1'],
  [OLD, 'shiny==0.6.1', 'shiny==0.6.1'],
  [OLD, 'shiny>=1.1', 'shiny>=1.1'],
  ['ui.nav_panel("ui.nav()") # ui.nav()\nui.tags.nav(); own.ui.nav()', 'shiny', 'shiny'],
  [`if not hasattr(ui, "nav_panel"): ui.nav("One")`, 'shiny', 'shiny'],
])('%j with the list %j gets %s', async (code, list, wanted) => {
  const dir = tempFolder({
    'app.py': 'import shiny, pages',
    'pages.py': code,
    ...(list && { 'requirements.txt': list }),
  });
  const { apps, problems } = await loadProject(dir, { purpose: 'run' });
  const { packages } = apps[0]!.dependencies as PythonDependencies;
  expect(packages.map(({ requirement }) => requirement)).toEqual([wanted]);
  expect(problems).toMatchObject(wanted.endsWith('<1') ? [{ severity: 'warning', line: 2 }] : []);
});
