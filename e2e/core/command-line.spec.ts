import fs from 'node:fs';
import path from 'node:path';
import { rApp } from '../support/apps.js';
import { expect, test } from '../support/fixtures.js';
import { root } from '../support/paths.js';

const NO_DISPLAY = { DISPLAY: undefined, XAUTHORITY: undefined };

test('verify passes on the example suite with no display, and saves screenshots', async ({
  desk,
}) => {
  const screenshot = path.join(desk.folder, 'shots', 'app.png');
  const args = [
    'verify',
    path.join(root, 'examples', 'suite'),
    '--json',
    '--screenshot',
    screenshot,
  ];
  const { code, stdout, stderr } = await desk.cli(args, NO_DISPLAY);
  const passed = { id: expect.any(String), ok: true, ms: expect.any(Number) };
  expect(JSON.parse(stdout), stderr).toEqual({ ok: true, apps: [passed, passed] });
  expect(code).toBe(0);
  expect(fs.readFileSync(screenshot).toString('latin1', 1, 4)).toBe('PNG');
  expect(fs.readdirSync(path.dirname(screenshot))).toHaveLength(2);
  expect(fs.readdirSync(desk.temp)).toEqual([]);
});

test('verify tells each way of failing from what only looks like one', async ({ desk }) => {
  const apps = {
    output: rApp({
      ui: 'textOutput("bad")',
      server: 'output$bad <- renderText({Sys.sleep(1); stop("no column x")})',
    }),
    session: rApp({ server: 'observe(stop("observer broke"))' }),
    start: rApp({ setup: 'stop("no database")' }),
    harmless: rApp({
      ui: 'textOutput("waits"), textOutput("undefined"), textOutput("clock")',
      server: `output$waits <- renderText(validate("Choose a file"))
        output$clock <- renderText({invalidateLater(50); format(Sys.time(), "%OS3")})`,
    }),
    'runs-itself': {
      'app.R': `${rApp()['app.R'] as string}runApp(shinyApp(ui, server), port = 1)`,
    },
    express: {
      'app.py': 'from shiny.express import render\n@render.text\ndef t():\n    return "hi"\n',
    },
  };
  for (const [id, files] of Object.entries(apps)) desk.writeApp(files, `suite/${id}`);
  const entries = Object.keys(apps).map((id) => ({ id, name: id, path: id }));
  const dir = desk.writeApp({ '_shinyelectron.yml': JSON.stringify({ apps: entries }) }, 'suite');

  const { code, stdout } = await desk.cli(['verify', dir, '--json']);
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    apps: [
      { id: 'output', ok: false, error: expect.stringContaining('bad: no column x') },
      { id: 'session', ok: false, error: expect.stringContaining('observer broke') },
      { id: 'start', ok: false, error: expect.stringContaining('no database') },
      { id: 'harmless', ok: true },
      { id: 'runs-itself', ok: true },
      { id: 'express', ok: true },
    ],
  });
  expect(code).toBe(1);
});

test('wrong usage exits 2, and bad input exits 1 with the cause', async ({ desk }) => {
  const dir = desk.writeApp(rApp());
  for (const args of [
    [],
    ['fly'],
    ['run'],
    ['run', dir, dir],
    ['verify', dir, '--strategy', 'magic'],
  ]) {
    expect((await desk.cli(args)).code, args.join(' ')).toBe(2);
  }
  expect(await desk.cli(['run', dir, '--app', 'nope'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('one of: my-app'),
  });
  const broken = desk.writeApp(rApp({ config: 'server:\n  port: many' }), 'broken');
  const { code, stdout, stderr } = await desk.cli(['verify', broken, '--json']);
  expect([code, JSON.parse(stdout).ok]).toEqual([1, false]);
  expect(stderr).toMatch(/_shinyelectron\.yml:2: error: .*server\.port/);
});
