import fs from 'node:fs';
import path from 'node:path';
import { RESULT, writeSite } from '../shinylive/site.js';
import { backendPid, expectLiveApp, pyApp, rApp } from '../support/apps.js';
import { test as base, expect, linuxOnly } from '../support/fixtures.js';
import type { LaunchedShell } from '../support/launched-shell.js';
import { descendantsOf, isAlive } from '../support/processes.js';
import { BASE_IMAGE, OWN_IMAGE, Podman } from './podman.js';

linuxOnly();

const test = base.extend<{ podman: Podman; service: boolean }>({
  service: [true, { option: true }],
  podman: [
    async ({ service }, use) => {
      const podman = await Podman.open({ service });
      await use(podman);
      await podman.close();
    },
    // The first one on a machine makes the base image.
    { timeout: 900_000 },
  ],
});

const generated = { base_image: BASE_IMAGE };

test('a suite switches through a system, a container and a shinylive app', async ({
  desk,
  podman,
}) => {
  desk.writeApp(pyApp(), 'suite/native');
  desk.writeApp(rApp({ setup: 'message("loaded from ", getwd())' }), 'suite/boxed');
  writeSite(path.join(desk.folder, 'suite', 'live'));
  const apps = [
    { id: 'native', runtime_strategy: 'system', type: 'py-shiny' },
    { id: 'boxed', runtime_strategy: 'container', type: 'r-shiny' },
    { id: 'live', runtime_strategy: 'shinylive', type: 'py-shiny' },
  ].map((app) => ({ ...app, name: `App ${app.id}`, path: app.id }));
  const dir = desk.writeApp(
    { 'shinydesk.yml': JSON.stringify({ apps, container: generated }) },
    'suite',
  );
  const shell = await desk.launch(dir, { env: podman.env });
  const containers = () => podman.containersOf(desk.userData);
  const open = async (id: string) => {
    await (await shell.view('launcher')).getByText(`App ${id}`).click();
    return shell.appPage();
  };

  const native = await open('native');
  await expectLiveApp(native);
  const pid = await backendPid(native);
  await shell.clickMenu('Back to Launcher');

  await expectLiveApp(await open('boxed'));
  expect(isAlive(pid)).toBe(false);
  expect(await containers()).toHaveLength(1);
  await shell.clickMenu('Back to Launcher');

  const live = await open('live');
  await expect(live.frameLocator('iframe.app-frame').locator('#result')).toHaveText(RESULT.python);
  expect(await containers()).toEqual([]);
  await shell.clickMenu('Back to Launcher');

  // A container that dies: its output is in the error view, and Restart brings the app back.
  await open('boxed');
  await podman.run('kill', ...(await containers()));
  const error = await shell.view('error');
  await expect(error.locator('body')).toContainText('loaded from /app');
  await error.getByRole('button', { name: 'Restart' }).click();
  await expectLiveApp(await shell.appPage());

  expect(await shell.quit()).toBe(0);
  expect(await containers()).toEqual([]);
  expect(shell.log()).toContain('loaded from /app');
});

const kills = [
  {
    what: "an author's own image on a running engine",
    service: true,
    container: { image: OWN_IMAGE, pull_on_start: false },
  },
  {
    what: 'a generated image, and the Podman service that the shell started',
    service: false,
    container: generated,
  },
];

for (const { what, service, container } of kills) {
  test.describe(() => {
    test.use({ service });

    test(`SIGKILL of the shell removes ${what}`, async ({ desk, podman }) => {
      const config = JSON.stringify({ build: { runtime_strategy: 'container' }, container });
      const dir = desk.writeApp({ ...rApp({ config }), 'index.html': STATIC_PAGE });
      const shell = await desk.launch(dir, { env: podman.env });
      await shell.appPage();
      const helpers = helpersOf(shell);
      expect(helpers.some(({ command }) => command.includes('system service'))).toBe(!service);
      expect(await podman.containersOf(desk.userData)).toHaveLength(1);

      const killed = Date.now();
      process.kill(shell.pid, 'SIGKILL');
      await expect
        .poll(() => helpers.filter(({ pid }) => isAlive(pid)), { intervals: [100] })
        .toEqual([]);
      // The promise is five seconds. It is read from the engine's own record, not from our polling.
      const name = /in (shinydesk-\w+)/.exec(shell.log())![1];
      const filters = [`--filter=container=${name}`, '--filter=event=remove'];
      const removed = await podman.run(
        'events',
        '--stream=false',
        ...filters,
        '--format={{.Time.UnixMilli}}',
      );
      expect(Number(removed) - killed).toBeGreaterThan(0);
      expect(Number(removed) - killed).toBeLessThan(5000);
      expect(await podman.containersOf(desk.userData)).toEqual([]);
      expect(fs.readdirSync(desk.temp).filter((each) => each.startsWith('shinydesk'))).toEqual([]);
    });
  });
}

const STATIC_PAGE = '<!doctype html><title>Own</title><p>Served from the mount';

const helpersOf = (shell: LaunchedShell) =>
  descendantsOf(shell.pid).filter(({ command }) => /podman|reaper|watchdog/.test(command));
