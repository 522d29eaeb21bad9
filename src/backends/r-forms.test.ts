import { expect, onTestFinished, test } from 'vitest';
import { get } from '../../e2e/container/container-app.js';
import { prerenderedDocument } from '../../e2e/support/documents.js';
import type { Files } from '../../e2e/support/files.js';
import { tempFolder, testContext } from '../../e2e/support/unit.js';
import { asRendered } from './documents/rendered.js';
import { loadApps } from './load-apps.js';
import { strategyOf } from './strategies.js';

const PARTS = `library(shiny)
ui <- fluidPage(readLines("word.txt"))
server <- function(input, output) NULL
`;
const APP = `${PARTS}shinyApp(ui, server)\n`;
const WORD = 'the right app\n';
const beside = (code: string): Files => ({ 'app.R': code, 'word.txt': WORD });

test.each<[string, Files]>([
  [
    'runApp() on a folder',
    { 'app.R': 'shiny::runApp("web", port = 1)', 'web/app.R': APP, 'web/word.txt': WORD },
  ],
  ['runApp() on a file', { ...beside('shiny::runApp("other.R")'), 'other.R': APP }],
  ['runApp() before other lines', beside(`${PARTS}runApp(list(ui = ui, server = server))\nq()`)],
  ['if (interactive())', beside(`\uFEFF${PARTS}if (base::interactive()) shinyApp(ui, server)`)],
  ['shinyApp() before other lines', beside(`${APP}stop("only for the author")`)],
  [
    'an app.R that joins ui.R and server.R',
    {
      ...beside(
        'word <- readLines("word.txt")\nsource("ui.R", TRUE)\nsource("server.R")\nshinyApp(ui, server)',
      ),
      'ui.R': 'ui <- fluidPage(word)',
      'server.R': 'server <- function(input, output) NULL',
    },
  ],
  [
    "a server.R that ends in shinyApp(), with its folder's .Renviron",
    {
      'web/.Renviron': `WORD=${WORD}`,
      'web/global.R': 'word <- Sys.getenv("WORD")',
      'web/ui.R': 'ui <- fluidPage(word)',
      'web/server.R': 'server <- function(input, output) NULL\nshiny::shinyApp(ui, server)',
    },
  ],
  ["a script that counts on the project's folder", { 'R/viewer.r': APP, 'word.txt': WORD }],
  [
    "a package's launcher",
    {
      DESCRIPTION: 'Package: tides\nVersion: 1.0\nTitle: Tides\nImports: shiny\n',
      NAMESPACE: 'export(show_tides)\n',
      'R/show.R': 'show_tides <- function() shiny::runApp(system.file("web", package = "tides"))',
      'inst/web/app.R': APP,
      'inst/web/word.txt': WORD,
    },
  ],
])('%s starts behind the secret', async (_name, files) => {
  const manifest = (await loadApps(tempFolder(files), { purpose: 'run' })).manifest!;
  const [app] = manifest.apps;
  const running = await strategyOf(app).start(app, { ...testContext().context, manifest });
  onTestFinished(() => running.stop());
  expect(await (await get(running)).text()).toContain(WORD.trim());
  expect((await get(running, '', {})).status).toBe(403);
});

test.each<Files>([{ 'once.Rmd': prerenderedDocument() }, { 'app.R': 'shiny::runApp("web")' }])(
  'Shinylive refuses %j before any work',
  async (files) => {
    const dir = tempFolder(files);
    const message = expect.stringMatching(/shinylive strategy.* cannot run .* --strategy/);
    for (const [purpose, severity] of [
      ['check', 'warning'],
      ['export', 'error'],
    ] as const) {
      expect((await loadApps(dir, { purpose })).problems).toMatchObject([{ severity, message }]);
    }
  },
);

test('a rendered document needs pandoc only if its own code renders', async () => {
  const needsPandoc = async (text: string) => {
    const { manifest } = await loadApps(tempFolder({ 'once.Rmd': text }), { purpose: 'run' });
    return asRendered(manifest!.apps[0], manifest!).dependencies.pandoc;
  };
  expect(await needsPandoc(prerenderedDocument())).toBe(false);
  expect(
    await needsPandoc(prerenderedDocument('runtime: shinyrmd\noutput: learnr::tutorial')),
  ).toBe(true);
});
