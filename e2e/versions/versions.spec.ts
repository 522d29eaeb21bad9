import fs from 'node:fs';
import path from 'node:path';
import { enterRoot } from '../support/debian-root.js';
import type { Desk, Finished } from '../support/desk.js';
import { expect, test } from '../support/fixtures.js';
import { root } from '../support/paths.js';
import { pythonWith } from '../support/python.js';
import { newerRSystem } from './newer-r.js';

const EXAMPLES = path.join(root, 'examples', 'suite');

const BSLIB_APP = `library(shiny)
library(bslib)
stopifnot(getRversion() >= "4.5", packageVersion("shiny") >= "1.10")
ui <- page_sidebar(
  title = "Eruptions",
  theme = bs_theme(primary = "#0a6847"),
  sidebar = sidebar(sliderInput("bins", "Bins", 5, 50, 20)),
  value_box("Eruptions", textOutput("count")),
  card(full_screen = TRUE, plotOutput("waiting"))
)
shinyApp(ui, function(input, output) {
  output$count <- renderText(nrow(faithful))
  output$waiting <- renderPlot(hist(faithful$waiting, input$bins))
})
`;

/** Shiny for Python has bslib's components built in. */
const expressApp = (versionPrefix: string) => `import shiny
from shiny.express import input, render, ui

assert shiny.__version__.startswith("${versionPrefix}")
with ui.sidebar():
    ui.input_slider("bins", "Bins", 5, 50, 20)
with ui.card(full_screen=True):
    @render.text
    def chosen():
        return f"{input.bins()} bins"
`;

// The newest is looked up anew each month, on a machine that keeps its test parts.
const MONTH = new Date().toISOString().slice(0, 7);
const PYTHON_SHINIES = {
  // This Shiny's sidebar fails on later versions of htmltools, though it allows them.
  oldest: {
    part: 'python-shiny-oldest-2',
    requirements: ['shiny==1.0.0', 'htmltools<0.7'],
    versionPrefix: '1.0.0',
  },
  newest: { part: `python-shiny-newest-${MONTH}`, requirements: ['shiny'], versionPrefix: '' },
};

// The first run on a machine installs a Debian and two Pythons.
test.describe.configure({ timeout: 900_000 });

test('the R example and a bslib app verify on R 4.5 with Shiny 1.10', async ({ desk }) => {
  test.skip(process.platform !== 'linux', 'It runs in a Debian root.');
  const shared = [root, desk.folder, desk.env.SHINYDESK_ELECTRON_DIST!];
  // The root's own folders are read-only, so Node goes beside them.
  const node = '/opt/node';
  const inRoot = [...enterRoot(await newerRSystem(), shared), '--ro-bind', process.execPath, node];
  const cli = [...inRoot, node, path.join(root, 'bin', 'shinydesk.js')];
  const env = { PATH: '/usr/bin:/bin', LANG: 'C.UTF-8' };
  const run = (args: string[]) => desk.start('bwrap', [...cli, ...args], env).finished;

  await expectVerified(run, EXAMPLES, 'distributions');
  await expectVerified(run, desk.writeApp({ 'app.R': BSLIB_APP }));
});

for (const [age, { part, requirements, versionPrefix }] of Object.entries(PYTHON_SHINIES)) {
  test(`the Python example and an Express app verify on the ${age} Shiny`, async ({ desk }) => {
    const env = { SHINYDESK_PYTHON: await pythonWith(part, requirements) };
    const run: Desk['cli'] = (args) => desk.cli(args, env);

    await expectVerified(run, EXAMPLES, 'trends');
    await expectVerified(run, desk.writeApp({ 'app.py': expressApp(versionPrefix) }));
    // A patch that steps aside breaks nothing, but it wants a new look.
    const log = fs.readFileSync(path.join(desk.userData, 'logs', 'main.log'), 'utf8');
    expect(log).toContain(`with ${env.SHINYDESK_PYTHON}`);
    expect(log).not.toContain('leaves out a speed-up');
  });
}

async function expectVerified(
  run: (args: string[]) => Promise<Finished>,
  dir: string,
  app?: string,
): Promise<void> {
  const { code, stdout, stderr } = await run([
    'verify',
    dir,
    '--json',
    ...(app ? ['--app', app] : []),
  ]);
  expect(code, stdout + stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, apps: [{ ok: true }] });
}
