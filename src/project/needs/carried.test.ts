import { expect, test } from 'vitest';
import { tempFolder } from '../../../e2e/support/unit.js';
import { loadProject } from '../load-project.js';

const locked = (Source: string) =>
  JSON.stringify({ Packages: { shinydesk: { Version: '0.1.0', Source } } });
const python = (list: string) => ({ 'app.py': 'import shinydesk', 'requirements.txt': list });

test.each([
  { 'app.R': 'library(shinydesk); shinydesk::notify("a")' },
  { 'app.R': '', DESCRIPTION: 'Imports: shinydesk (>= 0.1.0)' },
  { 'app.R': '', 'renv.lock': locked('Repository') },
  { 'app.R': '', 'renv.lock': locked('unknown') },
  { 'app.R': '', 'shinydesk.yml': 'dependencies: {extra_packages: [shinydesk]}' },
  { 'app.py': 'from shinydesk import desktop' },
  python('ShinyDesk==0.1.0\nnodejs_wheel_binaries==22.0.0'),
  python('shinydesk @ https://example.org/shinydesk-0.1.0-py3-none-any.whl'),
  python('shinydesk @ file:///absent/shinydesk-0.1.0-py3-none-any.whl'),
  python('./absent/shinydesk-0.1.0-py3-none-any.whl'),
])('shinydesk is never a package to install: %j', async (files) => {
  const { apps, problems } = await loadProject(tempFolder(files), { purpose: 'run' });
  expect(problems).toEqual([]);
  expect(apps[0].dependencies.packages.map(({ name }) => name)).toEqual(['shiny']);
});
