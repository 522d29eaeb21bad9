import fs from 'node:fs';
import path from 'node:path';
import { rApp } from '../support/apps.js';
import { writeFiles } from '../support/files.js';
import { expect, test } from '../support/fixtures.js';

test('run --watch follows edits, shows errors in the window, and ignores what the app writes', async ({
  desk,
}) => {
  const shown = path.join(desk.folder, 'shown');
  const saying = (word: string) =>
    rApp({
      server: `writeLines("", "results.csv")
      cat("${word} ", file = Sys.getenv("SHOWN"), append = TRUE)`,
    });
  const dir = desk.writeApp(saying('one'));
  const run = desk.startCli(['run', dir, '--watch'], { SHOWN: shown });
  const sessions = () => (fs.existsSync(shown) ? fs.readFileSync(shown, 'utf8') : '');
  const log = () => fs.readFileSync(path.join(desk.userData, 'logs', 'main.log'), 'utf8');
  const windows = () => log().match(/ on Electron /g)?.length;
  await expect.poll(sessions).toBe('one ');

  writeFiles(dir, { 'app.R': 'library(shiny)\nstop("half written")\nshinyApp(ui, server)' });
  await expect.poll(log).toMatch(/half written[^]*State: error/);
  writeFiles(dir, saying('two'));
  await expect.poll(sessions).toBe('one two ');

  writeFiles(dir, { 'shinydesk.yml': 'server: {port: high}' });
  await expect.poll(log).toMatch(/The project has an error[^]*shinydesk\.yml:1/);
  expect(windows()).toBe(1);
  writeFiles(dir, { 'shinydesk.yml': 'window: {width: 900}' });
  await expect.poll(sessions).toBe('one two two ');
  expect(windows()).toBe(2);

  run.child.kill();
  expect((await run.finished).stderr.match(/Reloading/g)).toHaveLength(2);
});
