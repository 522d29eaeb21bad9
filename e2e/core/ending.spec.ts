import fs from 'node:fs';
import path from 'node:path';
import { backendPid, expectLiveApp, pyApp, rApp } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { descendantsOf, isAlive } from '../support/processes.js';

// Each starts a child, a child in a session of its own whose parent is gone, then spins.
const spinners = {
  R: rApp({
    ui: 'actionButton("spin", "Spin")',
    server: `observeEvent(input$spin, {
      system("sleep 600 & echo $! >> children")
      system("setsid sleep 600 & echo $! >> children")
      file.create("spinning")
      repeat tryCatch(repeat {}, interrupt = function(e) NULL)
    })`,
    config: 'lifecycle:\n  shutdown_timeout: 2s',
  }),
  Python: pyApp({
    setup: 'import subprocess',
    ui: 'ui.input_action_button("spin", "Spin")',
    server: `@reactive.effect
@reactive.event(input.spin)
def _():
    subprocess.run("sleep 600 & echo $! >> children; setsid sleep 600 & echo $! >> children", shell=True)
    open("spinning", "w").close()
    while True: pass`,
  }),
};

test.describe('a busy backend with children', () => {
  linuxOnly();

  async function spin(desk, files) {
    const dir = desk.writeApp(files);
    const shell = await desk.launch(dir);
    const page = await shell.appPage();
    const pid = await backendPid(page);
    await page.click('#spin');
    await expect.poll(() => fs.existsSync(path.join(dir, 'spinning'))).toBe(true);
    const children = fs.readFileSync(path.join(dir, 'children'), 'utf8').trim().split('\n');
    const tree = [pid, ...children.map(Number)];
    expect(tree.filter(isAlive)).toHaveLength(3);
    return { shell, tree };
  }

  for (const [language, files] of Object.entries(spinners)) {
    test(`${language} ends when the shell gets SIGKILL`, async ({ desk }) => {
      const { shell, tree } = await spin(desk, files);
      process.kill(shell.pid, 'SIGKILL');
      await expect.poll(() => tree.filter(isAlive), { timeout: 2000, intervals: [50] }).toEqual([]);
      const ours = () => fs.readdirSync(desk.temp).filter((name) => name.startsWith('shinydesk'));
      await expect.poll(ours).toEqual([]);
    });
  }

  test('one that ignores the interrupt is forced, behind the stopping view', async ({ desk }) => {
    const { shell, tree } = await spin(desk, spinners.R);
    const quitting = shell.quit();
    await shell.view('stopping');
    expect(await quitting).toBe(0);
    expect(tree.filter(isAlive)).toEqual([]);
    expect(shell.log()).toContain('did not stop within 2000 ms');
  });
});

const selfStopping = {
  R: rApp({
    ui: 'actionButton("leave", "Leave")',
    server: 'session$onSessionEnded(stopApp); observeEvent(input$leave, stopApp())',
  }),
  Python: pyApp({
    setup: 'import signal, sys',
    ui: 'ui.input_action_button("leave", "Leave")',
    server: `session.on_ended(lambda: os.kill(os.getpid(), signal.SIGTERM))
@reactive.effect
@reactive.event(input.leave)
def _():
    sys.exit(0)`,
  }),
};

for (const [language, files] of Object.entries(selfStopping)) {
  test(`${language}: the own exit of an app that stops with its session quits`, async ({
    desk,
  }) => {
    const shell = await desk.launch(desk.writeApp(files));
    const page = await shell.appPage();
    await expectLiveApp(page);
    await page.click('#leave');
    expect(await shell.exited).toBe(0);
    expect(shell.log()).not.toContain('[error]');
  });
}

test('SIGTERM, as at logout, lets the app clean up', async ({ desk }) => {
  linuxOnly();
  const dir = desk.writeApp(rApp({ setup: 'onStop(function() file.create("stopped"))' }));
  const shell = await desk.launch(dir);
  await expectLiveApp(await shell.appPage());
  process.kill(shell.pid, 'SIGTERM');
  expect(await shell.exited).toBe(0);
  expect(fs.existsSync(path.join(dir, 'stopped'))).toBe(true);
});

for (const signal of ['SIGINT', 'SIGKILL'] as const) {
  test(`${signal} on \`run\` leaves nothing behind`, async ({ desk }) => {
    linuxOnly();
    const dir = desk.writeApp(
      rApp({ setup: 'onStop(function() file.create("stopped"))', server: 'message("connected")' }),
    );
    const run = desk.startCli(['run', dir]);
    await expect.poll(() => run.stderr).toContain('connected');
    const tree = descendantsOf(run.child.pid!);
    expect(tree.some(({ command }) => command.includes('launch.R'))).toBe(true);

    run.child.kill(signal);
    await run.finished;
    await expect.poll(() => tree.filter(({ pid }) => isAlive(pid))).toEqual([]);
    expect(fs.existsSync(path.join(dir, 'stopped'))).toBe(true);
    expect(fs.readdirSync(desk.temp)).toEqual([]);
  });
}
