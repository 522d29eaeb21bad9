import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Files } from '../e2e/support/files.js';
import type { Language } from '../src/shared/states.js';
import type { Results } from './launch.js';
import { compare } from './pairs.js';
import type { Stage } from './stage.js';

const WARM_UPS = 1;
const PATIENCE_MS = 600_000;

/**
 * The page times itself, as a debugger would copy each message of Chromium's own socket. It loads
 * anew for each side. The output is not drawn, which would take as long on both.
 */
const script = (count: number) => `
const times = JSON.parse(sessionStorage.times ?? '[]');
const isOwn = [1, 2].includes(times.length % 4);
// The shell holds no socket of a subclass.
const Socket = isOwn ? class extends WebSocket {} : WebSocket;
Shiny.createSocket = () => new Socket('/websocket/');
let start;
$(document).on('shiny:sessioninitialized', () => setTimeout(() => {
  if (times.length === ${2 * count}) return Shiny.setInputValue('times', sessionStorage.times);
  start = performance.now();
  Shiny.setInputValue('go', true);
}, 500));
$(document).on('shiny:value', (event) => {
  event.preventDefault();
  if (event.value?.length !== 50e6) return;
  sessionStorage.times = JSON.stringify([...times, performance.now() - start]);
  location.reload();
});`;

const APPS: Record<Language, Files> = {
  r: {
    'app.R': `library(shiny)
text <- strrep("0123456789", 5e6)
shinyApp(fluidPage(textOutput("out"), includeScript("timing.js")), function(input, output) {
  output$out <- reactive({ req(input$go); text })
  observe(writeLines(req(input$times), file.path(Sys.getenv("SHINYDESK_DATA_DIR"), "times")))
})
`,
  },
  python: {
    'app.py': `import os
from pathlib import Path
from shiny import App, reactive, render, ui
text = "0123456789" * 5_000_000
def server(input, output, session):
    @render.text
    def out():
        return input.go() and text
    @reactive.effect
    def _():
        Path(os.environ["SHINYDESK_DATA_DIR"], "times").write_text(input.times())
timing = ui.tags.script(ui.HTML(Path("timing.js").read_text()))
app = App(ui.page_fluid(ui.output_text("out"), timing), server)
`,
  },
};

export async function measureSocket(
  stage: Stage,
  language: Language,
  count: number,
): Promise<Results> {
  const name = `socket-${language}`;
  const app = await stage.exported(name, {
    ...APPS[language],
    'timing.js': script(WARM_UPS + count),
  });
  const data = path.join(app.env.SHINYDESK_USER_DATA ?? '', 'data');
  const times = await stage.launch(app, 'content', async () => {
    for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await delay(1000)) {
      const [id = ''] = fs.existsSync(data) ? fs.readdirSync(data) : [];
      const file = path.join(data, id, 'times');
      const text = fs.existsSync(file) && fs.readFileSync(file, 'utf8');
      if (text) return JSON.parse(text) as number[];
    }
    throw new Error('The page reported no times.');
  });
  const pairs = Array.from({ length: WARM_UPS + count }, (_, index) => {
    const pair = times.slice(2 * index, 2 * index + 2);
    return (index % 2 === 0 ? pair : pair.toReversed()) as [number, number];
  });
  return { "a 50 MB output, against the page's own socket (ms)": compare(pairs.slice(WARM_UPS)) };
}
