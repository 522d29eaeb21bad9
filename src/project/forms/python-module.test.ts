import path from 'node:path';
import fc from 'fast-check';
import getPort from 'get-port';
import { expect, onTestFinished, test } from 'vitest';
import type { Files } from '../../../e2e/support/files.js';
import { resources } from '../../../e2e/support/paths.js';
import { shinyPython } from '../../../e2e/support/python.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import { spawnGuarded } from '../../system/guarded-process.js';
import { deferred } from '../../system/waiting.js';
import { loadProject } from '../load-project.js';
import { formOf } from './index.js';
import { pythonOutline } from './python-outline.js';

const SHINY = 'from shiny import App, ui\n';
const MAKE = 'App(ui.page_fluid(WORD), None)';
const CORE = `${SHINY}app = ${MAKE}\n`;
const EXPRESS = 'from shiny.express import ui\nui.h1("Hello")\n';
const HOST = `import asyncio, os, urllib.request
from starlette.applications import Starlette
from starlette.responses import JSONResponse
from starlette.routing import Mount, Route
from dash_board.app import app as shiny_app
async def relay(request):
    url = f"http://127.0.0.1:{request.url.port}/{request.path_params['rest']}"
    def call():
        try:
            return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url).status
        except urllib.error.HTTPError as error:
            return error.code
    return JSONResponse(await asyncio.to_thread(call))
site = Starlette(routes=[
    Route("/", lambda request: JSONResponse("status")),
    Route("/relay/{rest:path}", relay),
    Mount("/v1", routes=[Mount("/dash", shiny_app)]),
])
`;
const entryIs = (entry: string) => ({ 'shinydesk.yml': `app: {entry: "${entry}"}` });

async function load(files: Files) {
  const { apps, problems } = await loadProject(tempFolder(files), { purpose: 'run' });
  const errors = problems.filter(({ severity }) => severity === 'error');
  return { app: apps[0]!, errors: errors.map(({ message }) => message) };
}

/** Starts what the project's form says, and gives a way to ask for a page as the window does. */
async function start(files: Files) {
  const { app, errors } = await load(files);
  expect(errors).toEqual([]);
  const [port, ready] = [await getPort({ host: '127.0.0.1' }), deferred()];
  const child = spawnGuarded(await shinyPython(), [path.join(resources, 'launch.py')], {
    resources,
    cwd: app.dir,
    env: {
      ...process.env,
      SHINYDESK_SECRET: 'window',
      SHINYDESK_SHELL_SECRET: 'shell',
      SHINYDESK_PORT: String(port),
      SHINYDESK_ENTRY: formOf(app).launch(app).name,
      SHINYDESK_ENTRY_FOLDER: app.entry.folder,
    },
    onOutput: (text) => text.includes('SHINYDESK_READY') && ready.resolve(),
  });
  onTestFinished(() => child.kill());
  expect(await Promise.race([ready.promise, child.exited])).toBeUndefined();
  const asWindow = { 'Shiny-Shared-Secret': 'window', accept: 'text/html' };
  return (route: string, headers: Record<string, string> = asWindow) =>
    fetch(`http://127.0.0.1:${port}${route}`, { headers: { ...headers, connection: 'close' } });
}

test.each<[string, Files]>([
  [
    'a package in src, which asks for its own version and reads from the top',
    {
      'pyproject.toml': '[project]\nname = "own"\nversion = "1.2"',
      'data/word.txt': 'Hel',
      'src/own/__init__.py':
        'from importlib.metadata import version\nassert version("own") == "1.2"',
      'src/own/words.py': 'END = "lo"',
      'src/own/web/app.py': `from ..words import END\nWORD = open("data/word.txt").read() + END\n${CORE}`,
    },
  ],
  [
    'a function that makes it, named as for uvicorn, in a folder called app',
    {
      ...entryIs('app.app:build'),
      'app/words.py': 'WORD = "Hello"',
      'app/app.py': `from app.words import WORD\n${SHINY}def build():\n  return ${MAKE}`,
    },
  ],
  [
    'an app that only its main block makes and runs',
    {
      'src/words/__init__.py': 'WORD = "Hello"',
      'my tool.py': `from words import WORD\n${SHINY}def main():\n  ${MAKE}.run()\n  raise SystemExit(1)\nif __name__ == "__main__":\n  main()`,
    },
  ],
  [
    'Express in a folder called shiny',
    { 'words.py': '', 'shiny/dashboard.py': `import words\n${EXPRESS}` },
  ],
])('starts %s', async (_, files) => {
  const get = await start(files);
  expect(await (await get('/')).text()).toContain('Hello');
});

test('a mounted app opens at Shiny, and may call its own routes but not ours', async () => {
  const get = await start({ 'main.py': HOST, 'dash_board/app.py': `WORD = "Hello"\n${CORE}` });
  const page = await get('/?a=1');
  expect(page.url).toMatch(/\/v1\/dash\/\?a=1$/);
  expect(await page.text()).toContain('Hello');
  expect(await (await get('/', { 'Shiny-Shared-Secret': 'window' })).json()).toBe('status');
  expect(await (await get('/relay/')).json()).toBe(200);
  expect(await (await get('/relay/__shinydesk__/stop')).json()).toBe(403);
  expect((await get('/', {})).status).toBe(403);
});

test('of the files in a folder, the one that holds the whole app counts', async () => {
  const { app, errors } = await load({
    'app.py': 'import streamlit as st',
    'board.py': `import part\n${EXPRESS}`,
    'part.py': EXPRESS,
    'cards.py': 'from shiny.express import module\n@module\ndef card(input, output, session): ...',
    'test_board.py': CORE,
    'library.py': `${SHINY}def wrap(WORD):\n  return ${MAKE}`,
  });
  expect({ errors, entry: app.entry }).toEqual({
    errors: [],
    entry: { kind: 'python-module', file: 'board.py' },
  });
});

test.each<[Files, RegExp]>([
  [entryIs('own.gone:app'), /no own\/gone.py, here or in src/],
  [{ ...entryIs('main.py:site'), 'main.py': `${CORE}# site` }, /main.py defines no site/],
  [{ 'app.py': 'from flask import Flask\napp = Flask(__name__)' }, /No Shiny app/],
])('what cannot start is refused (%#)', async (files, cause) => {
  expect((await load(files)).errors).toEqual([expect.stringMatching(cause)]);
});

test.each<[Files, unknown]>([
  [{ 'main.py': `import words\n${CORE}`, 'words.py': '' }, { 'app.py': 'main.py' }],
  [{ 'shiny/app.py': `from .words import WORD\n${CORE}` }, { 'app.py': 'app.py' }],
  [{ 'own/app.py': `import own.words\n${CORE}`, 'own/words.py': '' }, { 'app.py': 'own/app.py' }],
  [{ 'app.py': `${SHINY}if True:\n  app = ${MAKE}` }, { 'app.py': 'app.py' }],
  [{ 'main.py': HOST }, expect.stringContaining('mounts Shiny')],
  [{ 'main.py': `${SHINY}board = ${MAKE}` }, expect.stringContaining('app = App(...)')],
  [
    { 'app.py': `${CORE}import own`, 'src/own/__init__.py': '' },
    expect.stringContaining('app.py:3 imports own'),
  ],
])('Shinylive gets the app, or a reason (%#)', async (files, expected) => {
  const { app } = await load(files);
  expect(formOf(app).shinyliveFiles(app)).toEqual(expected);
});

test('comments, strings and other code neither make nor hide an app', () => {
  const noise = fc.array(
    fc.constantFrom('# app = App(a, b)', 'x = """\nApp(\n"""', 'y = MyApp()', 'z = q.App()', ''),
  );
  fc.assert(
    fc.property(noise, noise, fc.boolean(), (before, after, holds) => {
      const source = [SHINY, ...before, holds ? 'made = App(\n  a, b)' : '', ...after].join('\n');
      expect(pythonOutline(source).holds).toBe(holds ? 'shiny' : undefined);
    }),
  );
});
