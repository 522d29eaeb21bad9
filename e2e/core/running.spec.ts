import fs from 'node:fs';
import path from 'node:path';
import { backendPid, expectLiveApp, pyApp, rApp, startServer } from '../support/apps.js';
import { expect, test } from '../support/fixtures.js';
import { isAlive } from '../support/processes.js';

const AWKWARD_FOLDER = `Данные d'été $(touch x) & "co"`.replaceAll(
  '"',
  process.platform === 'win32' ? '' : '"',
);

const apps = {
  R: rApp({
    setup: `data <- Sys.getenv("SHINYDESK_DATA_DIR")
      onStop(function() writeLines("", file.path(data, "stopped")))
      message("said at start")`,
    ui: 'fileInput("upload", "File"), textOutput("size"), textOutput("text")',
    server: `output$size <- renderText(req(input$upload)$size)
      output$text <- renderText(paste(nchar(readLines("word.txt")), toupper(readLines("word.txt"))))
      session$onSessionEnded(function() writeLines("", file.path(data, "session-ended")))`,
  }),
  Python: pyApp({
    setup: `from pathlib import Path
from shiny import req
data = Path(os.environ["SHINYDESK_DATA_DIR"])
print("said at start")`,
    ui: 'ui.input_file("upload", "File"), ui.output_text("size"), ui.output_text("text")',
    server: `@render.text
def size():
    return req(input.upload())[0]["size"]
@render.text
def text():
    word = open("word.txt").read().strip()
    return f"{len(word)} {word.upper()}"
session.on_ended((data / "session-ended").touch)
app.on_shutdown((data / "stopped").touch)`,
  }),
};

for (const [language, files] of Object.entries(apps)) {
  test(`a ${language} app in an awkward folder works, and cleans up on quit`, async ({ desk }) => {
    const dir = desk.writeApp({ ...files, 'word.txt': 'größé\n' }, AWKWARD_FOLDER);
    // As when started from an icon: no locale.
    const shell = await desk.launch(dir, { env: { LANG: undefined, LC_ALL: undefined } });
    const page = await shell.appPage();
    await expectLiveApp(page, '世界');
    await expect(page.locator('#text')).toHaveText(/^5 GRÖ(ß|SS)É$/);

    const buffer = Buffer.alloc(6_543_210);
    await page.setInputFiles('#upload', { name: 'big.bin', mimeType: 'text/plain', buffer });
    await expect(page.locator('#size')).toHaveText('6543210');

    const pid = await backendPid(page);
    expect(await shell.quit()).toBe(0);
    expect(isAlive(pid)).toBe(false);
    const [id] = fs.readdirSync(path.join(desk.userData, 'data'));
    const written = fs.readdirSync(path.join(desk.userData, 'data', id));
    expect(written.toSorted()).toEqual(['session-ended', 'stopped']);
    expect(shell.log()).toContain('[app] said at start');
    expect(fs.readdirSync(desk.temp)).toEqual([]);
    expect(fs.readdirSync(dir)).toHaveLength(2);
  });
}

test('a second launch raises the first window and starts nothing', async ({ desk }) => {
  const dir = desk.writeApp(rApp({ setup: 'cat("start\\n", file = "starts", append = TRUE)' }));
  const shell = await desk.launch(dir);
  const page = await shell.appPage();
  await expectLiveApp(page);
  expect(page.url()).toBe(`http://127.0.0.1:${desk.port}/`);
  const isMinimized = () =>
    shell.electron.evaluate(({ BaseWindow }) => BaseWindow.getAllWindows()[0].isMinimized());
  await shell.electron.evaluate(({ BaseWindow }) => BaseWindow.getAllWindows()[0].minimize());
  await expect.poll(isMinimized).toBe(true);

  expect((await desk.cli(['run', dir])).code).toBe(0);
  await expect.poll(isMinimized).toBe(false);
  expect(fs.readFileSync(path.join(dir, 'starts'), 'utf8').trim()).toBe('start');
});

test('the UI is built once, for the window, and a dead proxy is no obstacle', async ({ desk }) => {
  const proxy = await startServer((_request, response) => response.destroy());
  const dir = desk.writeApp({
    'UI.r': `function(request) {
      cat("built\\n", file = "builds", append = TRUE)
      Sys.sleep(2)
      shiny::fluidPage(shiny::textOutput("out"))
    }`,
    'Server.R': 'function(input, output) output$out <- shiny::renderText("done")',
  });
  const env = { http_proxy: proxy.origin, https_proxy: proxy.origin, no_proxy: '' };
  const page = await (await desk.launch(dir, { env })).appPage();
  await expect(page.locator('#out')).toHaveText('done');
  expect(fs.readFileSync(path.join(dir, 'builds'), 'utf8').trim()).toBe('built');
  expect(proxy.requests).toEqual([]);
});

test('the page fills the window at any size, and closing the window quits', async ({ desk }) => {
  const shell = await desk.launch(
    desk.writeApp(rApp({ config: 'window: {width: 700, height: 500}' })),
  );
  const page = await shell.appPage();
  const overhang = async () => {
    const [width, height] = await shell.electron.evaluate(({ BaseWindow }) =>
      BaseWindow.getAllWindows()[0].getContentSize(),
    );
    const inner = await page.evaluate(() => [innerWidth, innerHeight]);
    return [inner[0], inner[0] - width, inner[1] - height];
  };
  await expect.poll(overhang).toEqual([expect.closeTo(700, -2), 0, 0]);
  await shell.electron.evaluate(({ BaseWindow }) =>
    BaseWindow.getAllWindows()[0].setSize(950, 640),
  );
  await expect.poll(overhang).toEqual([expect.closeTo(950, -2), 0, 0]);

  await shell.electron.evaluate(({ BaseWindow }) => BaseWindow.getAllWindows()[0].close());
  expect(await shell.exited).toBe(0);
});
