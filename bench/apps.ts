import type { Files } from '../e2e/support/files.js';
import type { Language } from '../src/shared/states.js';
import { OUTPUT_COLOUR } from './screen-watch.js';

// The gradient shows that the page has painted, and the colour that its output has.
const STYLE =
  'html { height: 100%; background: linear-gradient(white, gray) } body { background: none !important }' +
  `#out:not(:empty) { position: fixed; inset: 0; background: ${OUTPUT_COLOUR} }`;

export const ONE_OUTPUT_APPS: Record<Language, Files> = {
  r: {
    'app.R': `library(shiny)
shinyApp(
  fluidPage(tags$style(HTML("${STYLE}")), textOutput("out")),
  function(input, output) output$out <- renderText("ready")
)
`,
  },
  python: {
    'app.py': `from shiny import App, render, ui
def server(input, output, session):
    @render.text
    def out():
        return "ready"
app = App(ui.page_fluid(ui.tags.style(ui.HTML("${STYLE}")), ui.output_text("out")), server)
`,
  },
};

/** A suite whose cards all open the same app. */
export function suiteOf(count: number, language: Language): Files {
  const ids = Array.from({ length: count }, (_, index) => `app-${index}`);
  const apps = ids.map((id) => ({ id, name: `The ${id}`, description: 'One output', path: id }));
  const files = ids.flatMap((id) =>
    Object.entries(ONE_OUTPUT_APPS[language]).map(
      ([name, text]) => [`${id}/${name}`, text] as const,
    ),
  );
  return { ...Object.fromEntries(files), 'shinydesk.yml': JSON.stringify({ apps }) };
}
