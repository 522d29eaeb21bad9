import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, type Page } from '@playwright/test';
import type { Files } from './files.js';

/** Extra code for a small app: before it, in its page, and in its server function. */
export interface Parts {
  setup?: string;
  ui?: string;
  server?: string;
  config?: string;
}

const withConfig = (files: Files, config?: string): Files =>
  config ? { ...files, '_shinyelectron.yml': config } : files;

/** Greets `#name` in `#greeting`, and shows its process id in `#pid`. */
export const rApp = ({ setup = '', ui = '', server = '', config }: Parts = {}): Files =>
  withConfig(
    {
      'app.R': `library(shiny)
${setup}
ui <- fluidPage(textInput("name", "Name", "world"), textOutput("greeting"), textOutput("pid"), ${ui})
server <- function(input, output, session) {
  output$greeting <- renderText(paste("Hello", input$name))
  output$pid <- renderText(Sys.getpid())
  ${server}
}
shinyApp(ui, server)
`,
    },
    config,
  );

/** The same in Python. Lines of `server` are indented here. */
export const pyApp = ({ setup = '', ui = '', server = '', config }: Parts = {}): Files =>
  withConfig(
    {
      'app.py': `import os
from shiny import App, reactive, render, ui
${setup}
page = ui.page_fluid(ui.input_text("name", "Name", "world"), ui.output_text("greeting"), ui.output_text("pid"), ${ui})
def server(input, output, session):
    @render.text
    def greeting():
        return f"Hello {input.name()}"
    @render.text
    def pid():
        return os.getpid()
${server.replaceAll(/^/gm, '    ')}
app = App(page, server)
`,
    },
    config,
  );

/** Changes the input and sees the output follow. */
export async function expectLiveApp(page: Page, name = 'desk'): Promise<void> {
  await expect(page.locator('#greeting')).toContainText('Hello');
  await page.fill('#name', name);
  await expect(page.locator('#greeting')).toHaveText(`Hello ${name}`);
}

export async function backendPid(page: Page): Promise<number> {
  await expect(page.locator('#pid')).toHaveText(/\d+/);
  return Number(await page.textContent('#pid'));
}

/** A server of the test's own on loopback, which records its requests. */
export async function startServer(
  respond: http.RequestListener = (_request, response) => response.end('ok'),
  port = 0,
) {
  const requests: http.IncomingMessage[] = [];
  const server = http.createServer((request, response) => {
    requests.push(request);
    respond(request, response);
  });
  await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
  server.unref();
  const { port: taken } = server.address() as AddressInfo;
  const close = () => {
    server.closeAllConnections();
    return new Promise((resolve) => server.close(resolve));
  };
  return { port: taken, origin: `http://127.0.0.1:${taken}`, requests, close };
}
