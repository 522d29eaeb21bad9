import path from 'node:path';
import { version } from '../../scripts/project.js';
import { pyApp, startServer } from '../support/apps.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly } from '../support/fixtures.js';
import { shinyPython } from '../support/python.js';
import { cacheContents, outputOf, withoutNode } from './author.js';
import {
  AWKWARD_FOLDER,
  AWKWARD_NAME,
  download,
  expectCleanStop,
  expectReload,
  manifestOf,
  PATIENT,
} from './calling.js';
import { test } from './release.js';
import { blocksOf, followTutorial } from './tutorial.js';

linuxOnly();
test.describe.configure({ timeout: 1_200_000 });

test('the wheel verifies and exports an app, with no Node', async ({ desk, display, release }) => {
  const venv = path.join(desk.folder, 'my venv');
  const [python, command] = ['python', 'shinydesk'].map((name) => path.join(venv, 'bin', name));
  const withShiny = await shinyPython();
  await outputOf(desk.start(withShiny, ['-m', 'venv', '--without-pip', venv]));
  download(desk, release.python);
  const [pip, ...typed] = blocksOf('README.md', 'sh')[0].split(' ');
  const install = ['-m', pip, '--python', python, ...typed];
  await outputOf(desk.start(withShiny, install, { HOME: process.env.HOME }));
  // Borrowing Shiny is quicker than installing it again.
  const site = (program: string) =>
    outputOf(desk.start(program, ['-c', 'import site; print(site.getsitepackages()[0])']));
  writeFiles(await site(python), { 'shiny.pth': await site(withShiny) });
  await withoutNode(desk);
  const script = (code: string, ...args: string[]) =>
    desk.start(python, ['-c', `import json, sys, shinydesk as sd\n${code}`, ...args]);

  await test.step('a failed or interrupted set-up leaves nothing', async () => {
    const proxy = await startServer((_, response) => response.writeHead(403).end());
    const refused = await desk.start(command, ['--version'], {
      npm_config_cache: path.join(desk.folder, 'npm'),
      npm_config_registry: 'http://mirror.test',
      npm_config_proxy: proxy.origin,
      npm_config_fetch_retries: '0',
    }).finished;
    await proxy.close();
    expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('HTTPS_PROXY')]);
    expect(cacheContents(desk)).toEqual([]);

    const silent = await startServer(() => {});
    const waiting = desk.start(command, ['--version'], {
      npm_config_cache: undefined,
      npm_config_registry: silent.origin,
    });
    await expect.poll(() => silent.requests.length, PATIENT).toBeGreaterThan(0);
    waiting.child.kill('SIGINT');
    expect((await waiting.finished).code).toBe(130);
    await silent.close();
    expect(cacheContents(desk)).toEqual([]);
  });

  await test.step('two first calls share one set-up', async () => {
    const both = [
      desk.start(command, ['--version']),
      desk.start(python, ['-m', 'shinydesk', '--version']),
    ];
    expect(await Promise.all(both.map(outputOf))).toEqual([version, version]);
    expect(both.filter(({ stderr }) => stderr.includes('Setting up'))).toHaveLength(1);
    expect((await desk.start(command, ['frobnicate']).finished).code).toBe(2);
  });

  const setup = `import sys; print("app", os.getpid(), "is up in", sys.prefix, flush=True)`;
  const dir = desk.writeApp(pyApp({ setup }), AWKWARD_FOLDER);

  await test.step('the functions return data', async () => {
    const calls = script(
      `app, name = sys.argv[1:]
def error_of(call):
    try: call()
    except sd.ShinydeskError as error: return str(error)
print(json.dumps({
  "version": sd.__version__,
  "example": sd.check(sd.example_app()),
  "absent": sd.check("absent", verbose=False)["ok"],
  "init": sd.init(app),
  "key": sd.keygen("update.key"),
  "keyless": error_of(lambda: sd.export(app, "other", runtime_strategy="system", target="dir", update_key=["update.key", "lost.key"])),
  "verify": sd.verify(app),
  "export": sd.export(app, "out", app_name=name, runtime_strategy="system", target=["dir"], sign=False),
  "kept": error_of(lambda: sd.export(app, "out", runtime_strategy="system", target="dir", overwrite=False)),
  "mistyped": error_of(lambda: sd.verify(app, runtime_strategy="sistem")),
}))`,
      AWKWARD_FOLDER,
      AWKWARD_NAME,
    );
    const results = JSON.parse(await outputOf(calls));
    expect(results).toMatchObject({
      version,
      example: { ok: true, apps: [{ type: 'py-shiny' }] },
      absent: false,
      init: { files: [expect.stringContaining(AWKWARD_FOLDER)] },
      key: { publicKey: expect.stringMatching(/^MCow/) },
      keyless: expect.stringContaining('lost.key: The file cannot be read'),
      verify: { ok: true, apps: [{ ok: true }] },
      export: { ok: true, artifacts: [{ target: 'dir' }] },
      kept: expect.stringContaining('holds an earlier export'),
      mistyped: expect.stringContaining('auto-download'),
    });
    expect(calls.stderr).toMatch(/^ok {6}/m);
    expect(calls.stderr).not.toContain('does not exist');
    const program = results.export.artifacts[0].path;
    expect(manifestOf(program).name).toBe(AWKWARD_NAME);
    expect(await outputOf(desk.start(command, ['verify', program]))).toMatch(/^ok /);
  });

  await test.step('the app runs in the calling Python, and stops on an interrupt', async () => {
    const code = `try: sd.run_app(sys.argv[1], watch=True)\nexcept KeyboardInterrupt: print("stopped")`;
    const running = script(code, AWKWARD_FOLDER);
    await expectReload(running, path.join(dir, 'app.py'));
    await expectCleanStop(running, 'SIGINT');
    expect(running.stderr).toContain(`is up in ${venv}`);
  });

  await test.step('the tutorial', () =>
    followTutorial({ desk, display }, 'python', (code, env) =>
      desk.start(python, ['-c', code], env),
    ));
});
