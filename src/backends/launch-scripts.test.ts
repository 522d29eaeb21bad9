import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import WebSocket from 'ws';
import { pyApp, rApp } from '../../e2e/support/apps.js';
import type { Files } from '../../e2e/support/files.js';
import { launch, SECRET } from '../../e2e/support/launch-script.js';
import { shinyPython } from '../../e2e/support/python.js';
import { tempFolder } from '../../e2e/support/unit.js';
import { READY_LINE } from './launch-protocol.js';
import { requestStop } from './requests.js';
import { SECRET_HEADER, shellSecretOf } from './secret.js';

const UPGRADE = [
  'Host: 127.0.0.1',
  'Connection: Upgrade',
  'Upgrade: websocket',
  'Sec-WebSocket-Version: 13',
  `Sec-WebSocket-Key: ${btoa('sixteen letters!')}`,
];
const CLOSE_FRAME = '\x88';
const REFUSAL = 'The app was not started, because shinydesk cannot protect it on';

function expectRefusal(launched: Awaited<ReturnType<typeof launch>>, reason: string): void {
  expect(launched.output()).toMatch(new RegExp(`${REFUSAL} \\w+ \\d.*${reason}.*\\s+Use a newer`));
  expect(launched.output()).not.toContain(READY_LINE);
  expect(launched.exit?.code).toBe(1);
}

describe('R', () => {
  test("a stop runs each session's hook, even where a timer of the app is always due", async () => {
    const setup = 'tick <- function() later::later(tick); tick()';
    const server = 'session$onSessionEnded(function() cat("x", file = "ended", append = TRUE))';
    const env = { SHINYDESK_SHELL_SECRET: shellSecretOf(SECRET) };
    const { child, dir, port } = await launch('launch.R', rApp({ setup, server }), env);
    for (let count = 0; count < 20; count++) {
      const headers = { [SECRET_HEADER]: SECRET };
      const socket = new WebSocket(`ws://127.0.0.1:${port}/websocket/`, { headers });
      await once(
        socket.on('error', () => {}),
        'open',
      );
      socket.send(JSON.stringify({ method: 'init', data: {} }));
      await once(socket, 'message');
    }
    expect(await requestStop(port, SECRET)).toBe(true);
    expect(await child.exited).toMatchObject({ code: 0 });
    expect(fs.readFileSync(path.join(dir, 'ended'), 'utf8')).toHaveLength(20);
  });

  /** The real Shiny, with a piece of text replaced in the function that starts its server. */
  const changedShiny = (from: string, to: string): Files => ({
    ...rApp(),
    '.Rprofile': `local({
      shiny <- asNamespace("shiny")
      name <- intersect(c("startHttpuvApp", "startApp"), names(shiny))[1]
      code <- gsub("${from}", "${to}", deparse(shiny[[name]]), fixed = TRUE)
      utils::assignInNamespace(name, eval(parse(text = code), shiny), "shiny")
    })\n`,
  });

  test("neither touches nor sees the app's globals", async () => {
    const setup = `writeLines(ls(globalenv(), all.names = TRUE), "globals")
      assign("sum", function(...) stop("masked"), globalenv())`;
    const { dir, get } = await launch('launch.R', rApp({ setup }));
    expect(fs.readFileSync(path.join(dir, 'globals'), 'utf8')).toMatch(/^(\.Random\.seed\s+)?$/);
    for (const route of ['/', '/shared/shiny.min.js']) {
      expect([(await get(route)).status, (await get(route, 'wrong')).status]).toEqual([200, 403]);
    }
  });

  test("the guard holds without Shiny's own check", async () => {
    const setup = 'options(shiny.sharedSecret = NULL)';
    const { port, get } = await launch('launch.R', rApp({ setup }));
    expect((await get('/shared/shiny.min.js', 'wrong')).status).toBe(403);
    // httpuv sends its refusal and then opens the socket all the same, which a client may ignore.
    const socket = net.connect(port, '127.0.0.1').setEncoding('latin1');
    socket.write(`GET /websocket/ HTTP/1.1\r\n${UPGRADE.join('\r\n')}\r\n\r\n`);
    let answer = '';
    for await (const text of socket) if ((answer += text).includes(CLOSE_FRAME)) break;
    expect(answer).toContain('403');
  });

  test('refuses a Shiny that does not import its server', async () => {
    const library = tempFolder();
    const copyWithoutImport = `library <- commandArgs(TRUE)
      file.copy(find.package("shiny"), library, recursive = TRUE)
      file <- file.path(library, "shiny", "Meta", "nsInfo.rds")
      info <- readRDS(file)
      info$imports <- Filter(function(each) each[[1]] != "httpuv", info$imports)
      saveRDS(info, file)`;
    execFileSync('Rscript', ['-', library], { input: copyWithoutImport, stdio: 'pipe' });
    const launched = await launch('launch.R', rApp(), { SHINYDESK_R_LIBS: library });
    expectRefusal(launched, 'it has no startServer');
  });

  test('refuses a Shiny that starts its server round the guard', async () => {
    const files = changedShiny('startServer(', 'httpuv::startServer(');
    expectRefusal(await launch('launch.R', files), 'without its import of startServer');
  });

  test.runIf(process.platform === 'linux')('refuses that on a socket too', async () => {
    const files = changedShiny('startPipeServer(', 'httpuv::startPipeServer(');
    const env = { SHINYDESK_SOCKET: path.join(tempFolder(), 'app.sock') };
    expectRefusal(await launch('launch.R', files, env), 'without its import of startPipeServer');
  });

  test('refuses a Shiny that describes its server in another way', async () => {
    const files = changedShiny('port, httpuvApp)', 'port, list2env(httpuvApp))');
    expectRefusal(await launch('launch.R', files), 'in an unknown way');
  });
});

describe('Python', () => {
  /** Puts a copy of the real package first on the path, with a line added to its `__init__.py`. */
  async function changed(name: string, line: string, files: Files = {}) {
    const find = `import importlib.util; print(importlib.util.find_spec("${name}").origin)`;
    const real = execFileSync(await shinyPython(), ['-c', find], { encoding: 'utf8' }).trim();
    const folder = tempFolder(files);
    fs.cpSync(path.dirname(real), path.join(folder, name), {
      recursive: true,
      preserveTimestamps: true,
    });
    fs.appendFileSync(path.join(folder, name, '__init__.py'), `\n${line}\n`);
    return { PYTHONPATH: folder };
  }
  const cacheControl = async ({ get }: Awaited<ReturnType<typeof launch>>) => {
    const [script] = /lib\/shiny-[^"]+\.js/.exec(await (await get('/')).text())!;
    return (await get(`/${script}`)).headers.get('cache-control');
  };

  test('speeds up, and leaves no trace in sys.path, in workers or on disk', async () => {
    const setup = `import gc, json, multiprocessing, sys, worker
with multiprocessing.get_context("spawn").Pool(1) as pool:
    collects = [gc.isenabled(), pool.apply(worker.collects)]
with open("seen.json", "w") as file:
    json.dump({"collects": collects, "path": sys.path, "cli": "shiny._main" in sys.modules}, file)`;
    const worker = 'import gc\ndef collects(): return gc.isenabled()\n';
    const launched = await launch('launch.py', { ...pyApp({ setup }), 'worker.py': worker });
    const { dir, installed } = launched;
    const seen = JSON.parse(fs.readFileSync(path.join(dir, 'seen.json'), 'utf8'));
    expect(seen).toMatchObject({ collects: [true, true], cli: false });
    expect(seen.path[0]).toBe(fs.realpathSync(dir));
    expect(seen.path.join()).not.toContain('My Apps');
    expect(await cacheControl(launched)).toContain('max-age');
    expect(launched.output()).not.toContain('speed-up');
    const files = [installed, dir].flatMap((each) => fs.readdirSync(each, { recursive: true }));
    expect(files.join()).not.toContain('.pyc');
  });

  test.each([
    ['in its first file', 'from ._main import run_app as start', {}],
    ['elsewhere', 'from . import other', { 'shiny/other.py': 'from ._main._run import run_app' }],
  ])('steps aside for a Shiny that wants more of its command line %s', async (_, line, files) => {
    const env = await changed('shiny', line, files);
    const launched = await launch('launch.py', pyApp(), env);
    expect(launched.output()).toMatch(/leaves out a speed-up on Shiny \d/);
    expect(launched.exit, launched.output()).toBeUndefined();
    expect((await launched.get('/')).status).toBe(200);
  });

  test('steps aside for a Starlette that serves files in another way', async () => {
    const otherSignature = `from .staticfiles import StaticFiles
real = StaticFiles.file_response
StaticFiles.file_response = lambda *args, **more: real(*args, **more)`;
    const env = await changed('starlette', otherSignature);
    const launched = await launch('launch.py', pyApp(), env);
    expect(launched.output()).toMatch(/leaves out a speed-up on Starlette \d/);
    expect(await cacheControl(launched)).toBe('no-cache');
  });

  test.each([
    ['shiny', 'App.start = App.run; del App.run', 'it has no run'],
    ['uvicorn', 'del Server.startup', 'it has no Server.startup'],
  ])('refuses a %s that lacks what must be replaced', async (name, line, reason) => {
    const env = await changed(name, line);
    expectRefusal(await launch('launch.py', pyApp(), env), reason);
  });
});
