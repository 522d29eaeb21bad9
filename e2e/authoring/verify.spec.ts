import fs from 'node:fs';
import path from 'node:path';
import { rApp } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import type { Files } from '../support/files.js';
import { expect, test } from '../support/fixtures.js';

async function verify(desk: Desk, files: Files) {
  const { stdout, stderr } = await desk.cli(['verify', desk.writeApp(files), '--json']);
  const [result] = JSON.parse(stdout).apps;
  expect(result, stdout + stderr).toBeDefined();
  // The causes come first, and the app's log after an empty line.
  return { ...result, causes: result.error?.split('\n\n')[0].split('\n').toSorted() };
}

test('verify finds faults that come late or lie out of sight', async ({ desk }) => {
  const files = {
    'app.R': `library(shiny)
      inner <- tabsetPanel(tabPanel("Fine", "ok"), tabPanel("Deep", plotOutput("deep")))
      ui <- navbarPage("Faults",
        tabPanel("First", selectInput("x", "x", NULL), textOutput("late"), textOutput("clock"), uiOutput("framed"),
          tags$script(HTML("Shiny.outputBindings.register(Object.assign(new Shiny.OutputBinding(), {
            find: scope => $(scope).find('.fragile'), renderValue() { throw new Error('cannot draw') } }));
            $(document).on('shiny:connected', () => setTimeout(() => Promise.reject(new Error('no map'))))"))),
        tabPanel("Widget", div(id = "widget", class = "fragile", style = "height: 9px")),
        navbarMenu("More", tabPanel("Outer", inner), tabPanel("Last", textOutput("last"))))
      shinyApp(ui, function(input, output, session) {
        updateSelectInput(session, "x", choices = "a")
        showModal(modalDialog(textOutput("dialog")))
        output$clock <- renderText({invalidateLater(50); format(Sys.time(), "%OS3")})
        output$late <- renderText({req(input$x); Sys.sleep(1); stop("no column")})
        output$dialog <- renderText(stop("no terms"))
        output$widget <- renderText("rows")
        output$deep <- renderPlot(stop("no points"))
        output$last <- renderText("fine")
        observe(if (isFALSE(session$clientData$output_last_hidden)) stop("no way"))
        output$framed <- renderUI(shinyApp(fluidPage(textOutput("sub")),
          function(input, output) output$sub <- renderText(stop("no frame"))))
      })`,
  };
  expect((await verify(desk, files)).causes).toEqual([
    'A script of the page failed. no map',
    'An output failed. deep: no points (on the tab "Deep")',
    'An output failed. dialog: no terms',
    'An output failed. late: no column',
    'An output failed. sub: no frame',
    'An output failed. widget: cannot draw (on the tab "Widget")',
    expect.stringMatching(/^The app's session ended with an error.*no way \(on the tab "Last"\)$/),
  ]);
});

test('verify waits for a background task, and names a data frame briefly', async ({ desk }) => {
  const app = `import asyncio
from shiny import reactive
from shiny.express import render, ui

@reactive.extended_task
async def slow():
    await asyncio.sleep(2.5)
    raise ValueError("no answer")

@render.data_frame
def table():
    raise ValueError("no such column")

with ui.accordion(open=False), ui.accordion_panel("Folded"):
    @render.text
    def answer():
        with reactive.isolate():
            if slow.status() == "initial":
                slow()
        return slow.result()
`;
  expect((await verify(desk, { 'app.py': app })).causes).toEqual([
    'An output failed. answer: no answer (on the tab "Folded")',
    'An output failed. table: no such column',
  ]);
});

test('verify passes what is harmless, with its own data, and tells of writes', async ({ desk }) => {
  const script = `alert('Welcome'); confirm('Sure?'); prompt('Name?'); console.error('noise', new Error('handled'))`;
  const files = rApp({
    setup: `data <- Sys.getenv("SHINYDESK_DATA_DIR"); writeLines(data, "where.txt"); writeLines("x", file.path(data, "kept"))`,
    ui: `tags$script(HTML("${script}")), img(src = "absent.png"), selectInput("x", "x", NULL), textOutput("mended"),
      textOutput("always_busy"),
      tabsetPanel(type = "hidden", tabPanelBody("one", "Start"), tabPanelBody("two", textOutput("later_step"))),
      tabsetPanel(id = "nav", tabPanel("Home"), tabPanel("Quit"))`,
    server: `updateSelectInput(inputId = "x", choices = "a")
      output$mended <- renderText(if (identical(input$x, "a")) "fine" else stop("not yet"))
      output$always_busy <- renderText({invalidateLater(1); Sys.sleep(0.1); format(Sys.time(), "%OS3")})
      output$later_step <- renderText(stop("no upload yet"))
      observe(if (input$nav == "Quit") stopApp())`,
  });
  expect(await verify(desk, files)).toMatchObject({
    ok: true,
    warnings: [
      expect.stringContaining('The tab "Quit" ends the session'),
      expect.stringContaining('read-only once installed: where.txt.'),
    ],
  });
  const data = fs.readFileSync(path.join(desk.folder, 'my-app', 'where.txt'), 'utf8').trim();
  expect(data).toContain('verify-');
  expect(fs.existsSync(data)).toBe(false);
});

test('verify ends on a page that never answers', async ({ desk }) => {
  const config = 'lifecycle: {startup_timeout: 15000}';
  const files = rApp({ ui: 'tags$script("for (;;);")', config });
  expect((await verify(desk, files)).causes).toEqual([
    'After 15 seconds a script still kept the page from answering.',
  ]);
});
