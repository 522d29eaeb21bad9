import fs from 'node:fs';
import path from 'node:path';
import { exportEnv } from '../export/exporting.js';
import { pyApp } from '../support/apps.js';
import { expect } from '../support/fixtures.js';
import { windowsElectron, windowsPythonArchive } from './parts.js';
import { LEAVES_A_STRAY } from './stray-child.js';
import { adaptToOldElectron, launchApp } from './windows-app.js';
import { test, type Wine } from './wine.js';

test.describe.configure({ timeout: 900_000 });

test('a bundle for Windows runs there, and is cleared up after a kill and a quit', async ({
  desk,
  display,
  wine,
}) => {
  const config = JSON.stringify({
    app: { name: 'Météo 天气', slug: 'meteo' },
    // Losing 3838 to another test would move the page's storage, which the old Electron cannot.
    server: { port: desk.port },
    lifecycle: { startup_timeout: 600_000 },
    dependencies: { python: { download: await windowsPythonArchive() } },
  });
  const dir = desk.writeApp(pyApp({ setup: LEAVES_A_STRAY, config }));
  const out = path.join(wine.profile, 'Мои apps & 100%');
  const flags = '--platform win --arch x64 --target dir --strategy bundled --json'.split(' ');
  const env = { ...(await exportEnv()), SHINYDESK_ELECTRON_DIST: await windowsElectron() };
  const exported = await desk.cli(['export', dir, out, ...flags], env);
  expect(exported.code, exported.stderr).toBe(0);
  const executable: string = JSON.parse(exported.stdout).artifacts[0].path;
  const folder = path.dirname(executable);
  expect(fs.readdirSync(path.join(folder, 'resources/shinydesk/resources/windows'))).toEqual([
    'x64',
  ]);
  await adaptToOldElectron(folder);
  const matching = (pattern: RegExp) =>
    wine.processes().filter(({ command }) => pattern.test(command));

  const first = await launchApp(wine, executable);
  // Under Wine, this Chromium's page crashes on a letter that no font has.
  await first.expectLive('Zoë');
  expect(matching(/stray/)).toHaveLength(1);
  const inUse = wine.temporaryFiles();
  expect(inUse).not.toEqual([]);

  await test.step('a second launch gives way to the first', async () => {
    const second = await launchApp(wine, executable);
    await second.expectCleanExit();
    await first.expectLive('still here');
    expect(matching(/launch\.py/)).toHaveLength(1);
    expect(wine.temporaryFiles()).toEqual(inUse);
  });

  await test.step('a kill leaves no process', async () => {
    const [shell] = matching(/^(?!.*--type=).*--remote-debugging-port/);
    process.kill(shell!.pid, 'SIGKILL');
    await expect.poll(() => wine.processes()).toEqual([]);
  });

  await test.step('the next launch removes its folder, and a quit leaves nothing', async () => {
    // After a kill the port may still be busy, and the storage must not be moved then either.
    fs.rmSync(path.join(wine.profile, 'AppData/Roaming/shinydesk/meteo/ports.json'), {
      force: true,
    });
    const next = await launchApp(wine, executable);
    await next.expectLive('again');
    await expect
      .poll(() => wine.temporaryFiles().filter((name) => inUse.includes(name)))
      .toEqual([]);
    const [window] = await display.windows('^M.*o ');
    await display.run('xdotool', 'windowactivate', '--sync', window, 'key', 'alt+F4');
    await next.expectCleanExit();
    await expect.poll(() => wine.processes()).toEqual([]);
    expect(wine.temporaryFiles()).toEqual([]);
    expect(logOf(wine)).not.toContain('did not stop');
  });
});

test.afterEach(({ wine }, { status }) => {
  if (status !== 'passed') console.log(logOf(wine));
});

function logOf({ profile }: Wine): string {
  const log = path.join(profile, 'AppData/Local/shinydesk/Apps/meteo/logs/main.log');
  return fs.existsSync(log) ? fs.readFileSync(log, 'utf8') : '';
}
