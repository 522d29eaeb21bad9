import fs from 'node:fs';
import path from 'node:path';
import { expect, type Page } from '@playwright/test';
import type { Desk } from '../support/desk.js';
import { writeFiles } from '../support/files.js';

/** Apps that evaluate the code which `start` sends, and that can be bookmarked on the server. */
export const CALLING_APPS = {
  R: {
    'app.R': `library(shiny)
ui <- function(request) fluidPage(textInput("note", "Note"), bookmarkButton(), textOutput("answer"))
shinyApp(ui, enableBookmarking = "server", function(input, output) {
  setBookmarkExclude("ask")
  onBookmarked(updateQueryString)
  output$answer <- renderText({
    if (is.null(input$ask)) return("ready")
    value <- tryCatch(eval(parse(text = input$ask$code)), error = conditionMessage, warning = conditionMessage)
    paste0(input$ask$id, ":", toString(value))
  })
})`,
  },
  Python: {
    'app.py': `import os, tempfile, webbrowser
from pathlib import Path
from shiny import App, render, ui
from shinydesk import desktop
def page(request):
    return ui.page_fluid(ui.input_text("note", "Note"), ui.input_bookmark_button(), ui.output_text("answer"))
def server(input, output, session):
    session.bookmark.exclude.append("ask")
    session.bookmark.on_bookmarked(session.bookmark.update_query_string)
    @render.text
    def answer():
        if not input.ask.is_set():
            return "ready"
        try:
            value = eval(input.ask()["code"])
        except OSError as error:
            value = error
        return f"{input.ask()['id']}:{value}"
app = App(page, server, bookmark_store="server")`,
  },
};

let asked = 0;

/** Has the app evaluate some code, and gives the way to wait for its value. */
export async function start(page: Page, code: string): Promise<() => Promise<string>> {
  const ask = { id: ++asked, code };
  const answer = page.locator('#answer');
  await expect(answer).not.toBeEmpty();
  await page.evaluate((value) => (window as any).Shiny.setInputValue('ask', value), ask);
  return async () => {
    await expect(answer).toHaveText(new RegExp(`^${ask.id}:`));
    return (await answer.textContent())!.replace(/^\d+:/, '');
  };
}

export const evaluate = async (page: Page, code: string) => (await start(page, code))();

/** Gives the desk a viewer that stays open until the desk goes, and lists what it was given. */
export function useViewer(desk: Desk): () => { pid: number; target: string }[] {
  const bin = writeFiles(path.join(desk.folder, 'bin'), {
    'xdg-open': `#!/bin/sh
echo "$$ $1" >> "$HOME/opened"
exec >/dev/null 2>&1
while [ -e "$HOME/opened" ]; do sleep 1; done
`,
  });
  fs.chmodSync(path.join(bin, 'xdg-open'), 0o755);
  desk.env.PATH = `${bin}:${desk.env.PATH}`;
  const record = path.join(writeFiles(desk.home, { opened: '' }), 'opened');
  return () =>
    [...fs.readFileSync(record, 'utf8').matchAll(/^(\d+) (.*)$/gm)].map(([, pid, target]) => ({
      pid: Number(pid),
      target,
    }));
}
