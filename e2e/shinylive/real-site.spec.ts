import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/fixtures.js';
import { writeFiles } from '../support/files.js';

// A real export is other people's code, so it is brought from outside.
const realSite = process.env.SHINYLIVE_SITE;

const APPS = {
  'app.py': `from shiny import App, render, ui

page = ui.page_fluid(
    ui.input_numeric("n", "n", 21), ui.output_text("twice"), ui.download_button("save", "Save")
)

def server(input, output, session):
    @render.text
    def twice():
        return str(2 * input.n())

    @render.download(filename="twice.txt")
    def save():
        yield str(2 * input.n())

app = App(page, server)
`,
  'app.R': `shiny::shinyApp(
  shiny::fluidPage(shiny::numericInput("n", "n", 21), shiny::textOutput("twice"), shiny::downloadButton("save")),
  function(input, output) {
    output$twice <- shiny::renderText(2 * input$n)
    output$save <- shiny::downloadHandler("twice.txt", function(file) cat(2 * input$n, file = file))
  }
)`,
};

test.skip(!realSite, 'Set SHINYLIVE_SITE to the folder of a real Shinylive export.');

test('the Shinylive in SHINYLIVE_SITE runs an app, saves a file and reports a failure', async ({
  desk,
  display,
}) => {
  test.slow();
  const site = path.join(desk.folder, 'site');
  fs.cpSync(realSite!, site, { recursive: true });
  const name = fs.existsSync(path.join(site, 'shinylive/pyodide')) ? 'app.py' : 'app.R';
  const setApp = (content: string) =>
    writeFiles(site, { 'app.json': JSON.stringify([{ name, content, type: 'text' }]) });

  setApp(APPS[name]);
  const shell = await desk.launch(site, {
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const page = await shell.appPage();
  const frame = page.frameLocator('iframe.app-frame');
  await expect(frame.locator('#twice')).toHaveText('42');
  await frame.locator('#n').fill('50');
  await expect(frame.locator('#twice')).toHaveText('100');
  const flags = page.frames().map((each) => each.evaluate(() => crossOriginIsolated));
  expect(await Promise.all(flags)).toEqual([true, true]);
  if (process.platform === 'linux') {
    await shell.useNativeDownloads(page);
    await frame.locator('#save').click();
    const saved = path.join(desk.folder, 'saved.txt');
    await display.answerDialog('Save twice.txt', { text: saved });
    await expect.poll(() => fs.existsSync(saved) && fs.readFileSync(saved, 'utf8')).toBe('100');
  }
  await shell.quit();
  expect((await desk.cli(['verify', site])).code).toBe(0);

  setApp('no_such_function()');
  const broken = await desk.cli(['verify', site, '--json']);
  expect(JSON.parse(broken.stdout).apps[0].error).toContain('no_such_function');
});
