import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { chromium, expect, type Browser, type Page } from '@playwright/test';
import { spawnGuarded, type GuardedProcess } from '../../src/system/guarded-process.js';
import type { Desk } from '../support/desk.js';
import { resources } from '../support/paths.js';
import { runtimeInstallation } from './runtime.js';

/** Longer than the shell itself gives a backend to start. */
const START_MS = 240_000;

export type FlatpakSession = Awaited<ReturnType<typeof openFlatpakSession>>;

/** Gives the desk a bus, real portals, a keyring and a Flatpak installation, all its own. */
export async function openFlatpakSession(desk: Desk) {
  const runtimeDir = path.join(desk.folder, 'run');
  const keyring = path.join(desk.folder, 'gnupg');
  for (const folder of [runtimeDir, keyring]) fs.mkdirSync(folder, { mode: 0o700 });
  const bus = `unix:path=${runtimeDir}/bus`;
  const { SHINYDESK_USER_DATA: _data, SHINYDESK_CACHE: _cache, ...rest } = desk.env;
  const env = (desk.env = {
    ...rest,
    PATH: '/usr/bin:/bin',
    XDG_RUNTIME_DIR: runtimeDir,
    XDG_CURRENT_DESKTOP: 'GNOME',
    DBUS_SESSION_BUS_ADDRESS: bus,
    DBUS_SYSTEM_BUS_ADDRESS: bus,
    NO_AT_BRIDGE: '1',
    GNUPGHOME: keyring,
    FLATPAK_USER_DIR: path.join(desk.home, '.local/share/flatpak'),
    FLATPAK_SYSTEM_DIR: await runtimeInstallation(),
  });
  const browsers = new Map<string, Browser>();
  const daemons: GuardedProcess[] = [];
  const start = (command: string, ...args: string[]) =>
    daemons.push(spawnGuarded(command, args, { resources, env, cwd: desk.folder }));
  async function run(command: string, ...args: string[]): Promise<string> {
    const { code, stdout, stderr } = await desk.start(command, args).finished;
    expect(code, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  }
  const output = () => daemons.map((daemon) => daemon.output.toString().slice(-3000)).join('\n');

  start('dbus-daemon', '--session', '--nofork', `--address=${bus}`);
  await expect.poll(() => fs.existsSync(path.join(runtimeDir, 'bus'))).toBe(true);
  // Left to itself, it would look for updates each half hour.
  start('/usr/libexec/flatpak-portal', '--no-idle-exit', '--poll-timeout=2');

  const dataOf = (id: string, slug: string) =>
    path.join(desk.home, '.var/app', id, 'config/shinydesk', slug);

  /** The page of one of a suite's apps, once an instance with a debugging port shows it. */
  async function pageOf(id: string, slug: string, app: string): Promise<Page> {
    const read = (name: string) => fs.readFileSync(path.join(dataOf(id, slug), name), 'utf8');
    let page: Page | undefined;
    await expect(async () => {
      const log = read('logs/main.log');
      const last = (pattern: RegExp) => [...log.matchAll(pattern)].at(-1)?.[1];
      // Only now is the port's file this instance's, and are its views done coming and going.
      expect(last(/State: (.*)/g), log.slice(-3000)).toBe(`running ${app}`);
      const origin = `http://127.0.0.1:${last(/Starting \w+ with .* on port (\d+)/g)}`;
      const address = `http://127.0.0.1:${Number.parseInt(read('browser/DevToolsActivePort'))}`;
      if (!browsers.has(address)) browsers.set(address, await chromium.connectOverCDP(address));
      page = browsers
        .get(address)!
        .contexts()[0]!
        .pages()
        .find((each) => each.url().startsWith(origin));
      expect(page).toBeDefined();
    }).toPass({ timeout: START_MS, intervals: [500] });
    return page!;
  }

  return {
    run,
    output,
    dataOf,
    pageOf,
    install: (...args: string[]) =>
      run('flatpak', 'install', '--user', '--noninteractive', ...args),
    launch: (id: string, ...args: string[]) =>
      void start('flatpak', 'run', id, '--remote-debugging-port=0', ...args),
    async close() {
      for (const daemon of daemons.reverse()) await daemon.kill();
      spawnSync('gpgconf', ['--kill', 'all'], { env });
      await expect(() => {
        const documents = path.join(runtimeDir, 'doc');
        const { stderr } = spawnSync('fusermount3', ['-uz', documents], { encoding: 'utf8' });
        expect(fs.readFileSync('/proc/mounts', 'utf8'), stderr).not.toContain(documents);
      }).toPass({ timeout: 30_000 });
    },
  };
}
