import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { pyApp, rApp } from '../../../e2e/support/apps.js';
import { resources } from '../../../e2e/support/paths.js';
import { shinyPython } from '../../../e2e/support/python.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { loadProject } from '../../project/load-project.js';
import { Cleanup } from '../cleanup.js';
import { relayToSocket } from '../confined/socket-relay.js';
import { launchEnv, PING_PATH } from '../launch-protocol.js';
import { SECRET_HEADER } from '../secret.js';
import { startApp } from '../start-app.js';
import { spawnScript } from './run-script.js';

const runScript = (launch, attempt) => spawnScript(launch, attempt).serve(launch.port, attempt);

async function open(files) {
  const dir = tempFolder(files);
  const manifest = (await loadProject(dir, { purpose: 'run' })).manifest!;
  const env = { ...process.env, SHINYDESK_PYTHON: await shinyPython() };
  return { dir, app: manifest.apps[0], context: { ...testContext({ env }).context, manifest } };
}

const apps = {
  R: rApp({ setup: 'onStop(function() file.create("stopped"))' }),
  Python: pyApp({ setup: 'import atexit\natexit.register(lambda: open("stopped", "w").close())' }),
};

test.runIf(process.platform === 'linux').each(['R', 'Python'])(
  '%s listens on a socket, as with no network, and stops in good order',
  async (runtime) => {
    const { dir, app, context } = await open(apps[runtime]);
    const scratch = path.join(tempFolder(), 'scratch');
    const socket = path.join(scratch, 'app.sock');
    const relay = await relayToSocket(0, socket);
    const { port } = relay;
    const settings = { host: '127.0.0.1', port, secret: 'abc123', dataDir: dir, socket };
    const server = await runScript(
      {
        name: runtime,
        command: runtime === 'R' ? 'Rscript' : await shinyPython(),
        args: [path.join(resources, runtime === 'R' ? 'launch.R' : 'launch.py')],
        cwd: dir,
        env: { ...process.env, ...launchEnv(app, context.manifest.config, settings) },
        scratch,
        secret: settings.secret,
        port,
      },
      { ...context, cleanup: new Cleanup(context.log) },
    );
    const headers = { [SECRET_HEADER]: settings.secret };
    expect((await fetch(`http://127.0.0.1:${relay.port}${PING_PATH}`, { headers })).status).toBe(
      200,
    );
    await server.stop();
    await relay.close();
    expect([fs.existsSync(path.join(dir, 'stopped')), fs.existsSync(scratch)]).toEqual([
      true,
      false,
    ]);
  },
);

test.each([
  [
    'R',
    rApp({
      setup:
        'writeLines(Sys.getenv("SHINYDESK_PORT"), "port"); while (!file.exists("go")) Sys.sleep(0.05)',
    }),
  ],
  [
    'Python',
    pyApp({
      setup: `import time
with open("port", "w") as file: print(os.environ["SHINYDESK_PORT"], file=file)
while not os.path.exists("go"): time.sleep(0.05)`,
    }),
  ],
])('%s moves on when its port is taken while it loads', async (_name, files) => {
  const config = `server: {port: ${20_000 + (process.pid % 10_000)}}`;
  const { dir, app, context } = await open({ ...files, '_shinyelectron.yml': config });
  const starting = startApp(app, context);
  const readPort = () => Number(fs.readFileSync(path.join(dir, 'port'), 'utf8'));
  await expect.poll(readPort, { timeout: 100_000 }).toBeGreaterThan(0);
  const taken = readPort();
  const squatter = net.createServer();
  await new Promise<void>((resolve) => squatter.listen(taken, '127.0.0.1', resolve));
  onTestFinished(() => void squatter.close());
  fs.writeFileSync(path.join(dir, 'go'), '');

  const running = await starting;
  onTestFinished(() => running.stop());
  expect(new URL(running.url).port).not.toBe(String(taken));
  expect((await fetch(running.url, { headers: running.headers })).status).toBe(200);
});

test.each([
  ['R', rApp({ setup: 'do.call(library, list("absent"))' }), 'dependencies.r.packages'],
  ['Python', pyApp({ setup: '__import__("absent")' }), 'dependencies.python.packages'],
])('a package that %s lacks at the start is named, with the remedy', async (_name, files, list) => {
  const { app, context } = await open(files);
  // The cause must be found in any language that R speaks.
  const env = { ...context.env, LANGUAGE: 'fr' };
  await expect(startApp(app, { ...context, env })).rejects.toThrow(
    `The app needs the package absent, which is not installed. Please tell the app's author, who can add absent to ${list}`,
  );
});

test('a secret that is printed in two pieces is hidden, and the last of the output is kept', async () => {
  const { dir, context } = await open(apps.R);
  // A long text reaches the pipe in several chunks, and most ends of a chunk fall in a secret.
  const script = `process.stdout.write('abc123-'.repeat(50_000) + 'abc'); process.exitCode = 3`;
  let logged = '';
  const log = { ...context.log, output: (text: string) => void (logged += text) };
  const launch = { name: 'Node', command: process.execPath, args: ['-e', script], cwd: dir };
  const starting = runScript(
    { ...launch, env: {}, scratch: path.join(dir, 'scratch'), secret: 'abc123', port: 0 },
    { ...context, log, cleanup: new Cleanup(log) },
  );
  await expect(starting).rejects.toMatchObject({
    failure: {
      kind: 'start-failed',
      log: expect.stringMatching(/\]-abc\n\nNode ended with exit code 3\.$/),
    },
  });
  expect(logged).toBe(`${'[secret]-'.repeat(50_000)}abc`);
});
