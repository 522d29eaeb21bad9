import path from 'node:path';
import { backendPid, expectLiveApp, pyApp } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { isAlive } from '../support/processes.js';
import { root } from '../support/paths.js';
import type { Screen } from '../support/screen.js';
import { activate } from './window-tools.js';

linuxOnly();

const TITLE = '^Tray test$';

/** Opens an app under a real X11 tray, and works both as a user does. */
async function openWithTray(desk: Desk, display: Screen, routing: object) {
  const xdotool = (...args: string[]) => display.run('xdotool', ...args);
  const panel = desk.start('trayer', '--edge top --align left --widthtype request'.split(' '));
  const config = JSON.stringify({
    app: { name: 'Tray test' },
    tray: { enabled: true, ...routing },
  });
  const dir = desk.writeApp(pyApp({ config }));
  const shell = await desk.launch(dir);
  const page = await shell.appPage();
  const id = await activate(display, TITLE);
  const panelTree = async () =>
    display.run('xwininfo', '-tree', '-id', (await display.windows('^panel$'))[0] ?? 'none');
  await expect(async () => expect(await panelTree()).toMatch(/"electron"|tray.test/i)).toPass();

  async function whereabouts() {
    const inTaskbar = await display.run('xprop', '-root', '_NET_CLIENT_LIST');
    if (!inTaskbar.includes(`0x${Number(id).toString(16)}`)) return 'hidden';
    return (await display.windows(TITLE)).includes(id) ? 'open' : 'taskbar';
  }
  return {
    dir,
    shell,
    page,
    panel,
    expectWindow: (where: string) => expect.poll(whereabouts).toBe(where),
    minimize: () => xdotool('windowminimize', id),
    close: () => xdotool('windowactivate', '--sync', id, 'key', 'alt+F4'),
    clickIcon: (button = '1') => xdotool('mousemove', '12', '12', 'click', button),
    /** Opens the icon's menu, and chooses the item at this place among those that can be chosen. */
    async choose(place: number) {
      await this.clickIcon('3');
      await xdotool('sleep', '1', 'key', ...Array<string>(place).fill('Down'), 'Return');
    },
  };
}

test('by default minimise hides, a click or a launch reopens, and close quits', async ({
  desk,
  display,
}) => {
  const app = await openWithTray(desk, display, {});
  await expectLiveApp(app.page, 'before');
  const pid = await backendPid(app.page);
  for (const reopen of [app.clickIcon, () => desk.cli(['run', app.dir])]) {
    await app.minimize();
    await app.expectWindow('hidden');
    await reopen();
    await app.expectWindow('open');
  }
  await expect(app.page.locator('#greeting')).toHaveText('Hello before');
  await expectLiveApp(app.page, 'after');
  expect(await backendPid(app.page)).toBe(pid);
  await app.close();
  expect(await app.shell.exited).toBe(0);
  expect(isAlive(pid)).toBe(false);
});

test('with both keys both buttons hide, but only while there is a tray', async ({
  desk,
  display,
}) => {
  const app = await openWithTray(desk, display, { close_to_tray: true });
  for (const press of [app.close, app.minimize]) {
    await press();
    await app.expectWindow('hidden');
    await app.clickIcon();
    await app.expectWindow('open');
  }
  app.panel.child.kill();
  await app.panel.finished;
  await app.minimize();
  await expect.poll(() => app.shell.log()).toContain('no tray icon');
  await app.expectWindow('taskbar');
  await app.close();
  expect(await app.shell.exited).toBe(0);
});

test('with close alone minimise stays in the taskbar; the menu shows and quits', async ({
  desk,
  display,
}) => {
  const app = await openWithTray(desk, display, { minimize_to_tray: false, close_to_tray: true });
  const pid = await backendPid(app.page);
  await app.minimize();
  await app.expectWindow('taskbar');
  await app.close();
  await app.expectWindow('hidden');
  await app.choose(1);
  await app.expectWindow('open');
  await app.close();
  await app.expectWindow('hidden');
  await app.choose(2);
  expect(await app.shell.exited).toBe(0);
  expect(isAlive(pid)).toBe(false);
});

test('on a desktop that never had a tray, the window stays within reach', async ({
  desk,
  display,
}) => {
  const config = 'app: { name: Tray test }\ntray: { enabled: true, close_to_tray: true }';
  const shell = await desk.launch(desk.writeApp(pyApp({ config })));
  await shell.appPage();
  const id = await activate(display, TITLE);
  await display.run('xdotool', 'windowminimize', id);
  await expect.poll(() => shell.log()).toContain('no tray icon');
  await display.run('xdotool', 'windowactivate', '--sync', id, 'key', 'alt+F4');
  expect(await shell.exited).toBe(0);
});

test('a tray on the session bus gets the tooltip and the status, and reopens', async ({
  desk,
  display,
}) => {
  const here = path.join(root, 'e2e', 'desktop');
  const address = `unix:path=${desk.folder}/bus`;
  const env = { DBUS_SESSION_BUS_ADDRESS: address };
  const busArgs = [`--config-file=${here}/bus.conf`, `--address=${address}`, '--print-address'];
  const bus = desk.start('dbus-daemon', busArgs);
  await expect.poll(() => bus.stdout).toContain(address);
  const host = desk.start('/usr/bin/python3', [path.join(here, 'notifier-host.py')], env);
  await expect.poll(() => host.stdout).toContain('ready');

  const config = 'app: { name: Tray test }\ntray: { enabled: true, tooltip: Still counting }';
  const shell = await desk.launch(desk.writeApp(pyApp({ config })), { env });
  const page = await shell.appPage();
  await expect.poll(() => host.stdout).toContain('icon');
  const icon = /icon (\S+)/.exec(host.stdout)![1];
  const call = (...args: string[]) =>
    display.run('dbus-send', `--bus=${address}`, '--print-reply', `--dest=${icon}`, ...args);
  const item = 'org.kde.StatusNotifierItem';
  const all = await call(
    '/StatusNotifierItem',
    'org.freedesktop.DBus.Properties.GetAll',
    `string:${item}`,
  );
  expect(all).toContain('Still counting');
  const menu = /object path "(.*)"/.exec(all)![1]!;
  const layout = await call(
    menu,
    'com.canonical.dbusmenu.GetLayout',
    'int32:0',
    'int32:-1',
    'array:string:label',
  );
  expect(layout).toMatch(/"Running"[^]*"Show"[^]*"Quit"/);

  const id = await activate(display, TITLE);
  await display.run('xdotool', 'windowminimize', id);
  await expect
    .poll(() => display.run('xprop', '-root', '_NET_CLIENT_LIST'))
    .not.toContain(`0x${Number(id).toString(16)}`);
  await call('/StatusNotifierItem', `${item}.Activate`, 'int32:0', 'int32:0');
  await expect.poll(() => display.windows(TITLE)).toEqual([id]);
  await expectLiveApp(page);
});
