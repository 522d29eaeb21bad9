import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { pyApp, rApp } from '../../e2e/support/apps.js';
import { writeFiles } from '../../e2e/support/files.js';
import { launch, SECRET } from '../../e2e/support/launch-script.js';
import { tempFolder } from '../../e2e/support/unit.js';
import { SECRET_HEADER } from './secret.js';

type Launched = Awaited<ReturnType<typeof launch>>;

const withCache = (cache: string, version = '1') => ({
  SHINYDESK_LAUNCH_CACHE: cache,
  SHINYDESK_PACKAGES_VERSION: version,
});

/** Opens a session as the page does, and gives the first value of the output `greeting`. */
async function firstOutput({ port }: Launched): Promise<string> {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/websocket/`, {
    headers: { [SECRET_HEADER]: SECRET },
  });
  await once(socket, 'open');
  const data = { name: 'you', '.clientdata_output_greeting_hidden': false };
  socket.send(JSON.stringify({ method: 'init', data }));
  return new Promise((resolve) =>
    socket.on('message', (message: Buffer) => {
      const greeting = JSON.parse(message.toString()).values?.greeting;
      if (greeting) resolve(greeting);
    }),
  );
}

test('R keeps a compiled theme for the next launch, until a file of it changes', async () => {
  const setup = `theme <- sass::sass(sass::sass_file("own.scss"), cache = FALSE)
    cat("Compiled:", gsub("\\\\s", "", theme), "\\n")`;
  const dir = tempFolder({ ...rApp({ setup }), 'own.scss': '$a: red; p { color: $a }' });
  const cache = tempFolder();
  const compiled = async () =>
    /Compiled: (\S+)/.exec((await launch('launch.R', dir, withCache(cache))).output())?.[1];
  expect(await compiled()).toBe('p{color:red;}');

  const sheets = path.join(cache, 'sass-1');
  const [kept] = fs.readdirSync(sheets).map((name) => path.join(sheets, name));
  fs.writeFileSync(kept, fs.readFileSync(kept, 'latin1').replace('red', 'tan'), 'latin1');
  expect(await compiled()).toBe('p{color:tan;}');

  writeFiles(dir, { 'own.scss': '@import "more"; p { color: $a }', 'more.scss': '$a: blue;' });
  expect(await compiled()).toBe('p{color:blue;}');
  writeFiles(dir, { 'more.scss': '$a: gray;' });
  expect(await compiled()).toBe('p{color:gray;}');
});

test("an update shows its new style sheet, though the file's time is the same", async () => {
  const setup = 'cat("Compiled:", sass::sass(sass::sass_file("own.scss")))';
  const [dir, cache] = [tempFolder(rApp({ setup })), tempFolder()];
  for (const colour of ['red', 'tan']) {
    writeFiles(dir, { 'own.scss': `p { color: ${colour} }` });
    fs.utimesSync(path.join(dir, 'own.scss'), 1e9, 1e9);
    const env = { ...withCache(cache), SHINYDESK_CONTENTS: colour };
    expect((await launch('launch.R', dir, env)).output()).toContain(`color: ${colour}`);
  }
  expect(fs.readdirSync(path.join(cache, 'sass-own'))).toEqual(['tan']);
});

test('R loads what the first outputs needed while the page loads, with the same results', async () => {
  const setup = `set.seed(1)
    setHook(packageEvent("splines", "onLoad"), function(...) cat("Loaded splines\\n"))`;
  const server = 'output$greeting <- renderText(paste(ncol(splines::bs(1:9)), runif(1)))';
  const [dir, cache] = [tempFolder(rApp({ setup, server })), tempFolder()];
  const first = await launch('launch.R', dir, withCache(cache));
  const page = await (await first.get('/')).text();
  const expected = await firstOutput(first);
  await expect.poll(() => fs.readdirSync(cache)).toContain('needs-1');
  const script = await first.get(`/${/shiny-javascript[^"]+\.js/.exec(page)?.[0]}`);
  expect(script.headers.get('cache-control')).toContain('max-age');

  const second = await launch('launch.R', dir, withCache(cache));
  await second.get('/');
  await expect.poll(second.output).toContain('Loaded splines');
  expect(await firstOutput(second)).toBe(expected);

  fs.appendFileSync(path.join(dir, 'app.R'), '# edited\n');
  const edited = await launch('launch.R', dir, withCache(cache));
  for (const route of ['/', '/', '/']) await edited.get(route);
  expect(edited.output()).not.toContain('Loaded splines');
});

test("Python imports a loaded package's parts while the page loads, and nothing else", async () => {
  const packages = path.join(tempFolder(), 'site-packages');
  writeFiles(packages, {
    'early/__init__.py': '',
    'early/part.py': 'print("Imported part")',
    'late.py': 'print("Imported late")',
  });
  const files = {
    ...pyApp({ setup: 'import early, mine', server: 'import late, mine.part, early.part' }),
    'mine/__init__.py': '',
    'mine/part.py': 'print("Imported mine")',
  };
  const cache = tempFolder();
  const env = { ...withCache(cache), PYTHONPATH: packages };
  const first = await launch('launch.py', files, env);
  await first.get('/');
  expect(await firstOutput(first)).toBe('Hello you');
  await expect.poll(() => fs.readdirSync(cache), { timeout: 30_000 }).toEqual(['imports-1.json']);

  const second = await launch('launch.py', files, env);
  await second.get('/');
  await expect.poll(second.output).toContain('Imported part');
  expect(second.output()).not.toMatch(/Imported (late|mine)/);
});

test("Python imports Shiny's chat only when the app uses it", async () => {
  const setup = `import sys
print("Before:", "shinychat" in sys.modules, "Chat" in dir(ui))
from shiny.ui import *
import shinychat
print("After:", Chat is shinychat.Chat, ui.MarkdownStream is shinychat.MarkdownStream)`;
  const core = await launch('launch.py', pyApp({ setup }));
  expect(core.output()).toMatch(/Before: False True\s+After: True True/);

  const express = `import sys
from shiny.express import ui
print("Before:", "shinychat" in sys.modules)
ui.Chat("talk").ui()`;
  const launched = await launch('launch.py', { 'app.py': express });
  expect(launched.output()).toContain('Before: False');
  expect(await (await launched.get('/')).text()).toContain('<shiny-chat-container');
});

test.each([
  ['', {}, 'agg'],
  ['def pop_up(plt): plt.show()', {}, 'None'],
  ['', { MPLBACKEND: 'svg' }, 'svg'],
])('Matplotlib for an app with "%s" and %o is set to %s', async (line, env, backend) => {
  const setup = `${line}\nprint("Backend:", os.environ.get("MPLBACKEND"))`;
  const launched = await launch('launch.py', pyApp({ setup }), env);
  expect(launched.output()).toContain(`Backend: ${backend}`);
});
