import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { parse, stringify } from 'yaml';
import { rootFlags } from '../../src/cli/shell-process.js';
import { exportFolder } from '../export/exporting.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { isAlive } from '../support/processes.js';
import { dropSockets } from '../support/sleep.js';
import { REMOTE_NAME, startFeed } from './feed.js';

linuxOnly();

// Keeps a diary in its data folder, and is slow to end, so that an early install would show.
const app = (version: string) => `import os, pathlib, time
from shiny import App, ui

def note(text):
    with open(pathlib.Path(os.environ["SHINYDESK_DATA_DIR"]) / "diary", "a") as diary:
        print(text, file=diary)

def server(input, output, session):
    (pathlib.Path(os.environ["SHINYDESK_DATA_DIR"]) / "shell").write_text(str(os.getppid()))
    note("${version} started")

def shut_down():
    time.sleep(1)
    note("${version} ended beside " + " ".join(sorted(os.listdir(os.environ["APPS_FOLDER"]))))

app = App(ui.page_fluid("Version ${version}"), server)
app.on_shutdown(shut_down)
`;

const digest = (file: string) => createHash('sha1').update(fs.readFileSync(file)).digest('hex');

test('an AppImage refuses bad updates, takes a good one, and keeps its data', async ({
  desk,
  display,
}) => {
  test.setTimeout(900_000);
  const feed = await startFeed(path.join(desk.folder, 'out-1.0.1'));
  async function keygen(name: string): Promise<{ file: string; publicKey: string }> {
    return JSON.parse((await desk.cli(['keygen', name, '--json'])).stdout);
  }
  const keys = [await keygen('first.key'), await keygen('second.key')];
  const privateKeys = keys.map(({ file }) => fs.readFileSync(file, 'utf8')).join('');
  // The second version changes the key, and each feed is signed with both.
  async function release(version: string, { publicKey }: { publicKey: string }): Promise<string> {
    const dir = desk.writeApp({
      'app.py': app(version),
      'shinydesk.yml': `app: {name: Tally, slug: tally, version: ${version}}
build: {runtime_strategy: system}
updates:
  enabled: true
  auto_install: true
  provider: generic
  generic: {url: '${feed.origin}'}
  public_key: ${publicKey}`,
    });
    const out = path.join(desk.folder, `out-${version}`);
    const env = { SHINYDESK_UPDATE_KEY: privateKeys };
    return (await exportFolder(desk, dir, out, ['appimage'], env)).pathOf('appimage');
  }
  const [oldRelease, newRelease] = [
    await release('1.0.0', keys[0]),
    await release('1.0.1', keys[1]),
  ];
  const feedOf = (appImage: string) => {
    const folder = path.dirname(appImage);
    const name = fs.readdirSync(folder).find((each) => each.endsWith('.yml'))!;
    return parse(fs.readFileSync(path.join(folder, name), 'utf8'));
  };
  const apps = path.join(desk.home, 'My Apps');
  const installed = path.join(apps, path.basename(oldRelease));
  fs.cpSync(oldRelease, installed);

  const read = (name: string) => {
    const file = path.join(desk.userData, name);
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trim() : '';
  };
  const diary = () => read('data/tally/diary').split('\n');
  const slowly = { timeout: 120_000 };
  const started = (version: string) =>
    expect.poll(() => diary().at(-1), slowly).toBe(`${version} started`);
  const flags = [...rootFlags(), `--host-resolver-rules=MAP ${REMOTE_NAME} 127.0.0.1`];
  const start = (file: string) => desk.start(file, flags, { APPS_FOLDER: apps });
  async function press(...keys: string[]): Promise<void> {
    const [id] = await display.windows('^Tally$');
    await display.run('xdotool', 'windowactivate', '--sync', id, 'sleep', '0.3');
    await display.run('xdotool', 'key', '--delay', '500', ...keys);
  }
  const checkForUpdates = () => press('alt+h', 'u');
  async function expectRefused(served: object, words: string): Promise<void> {
    feed.text = stringify(served, { version: '1.1' });
    await checkForUpdates();
    await display.answerDialog('Update failed');
    await expect.poll(() => read('logs/main.log')).toContain(`could not be trusted: ${words}`);
    feed.text = undefined;
  }
  const shellPid = () => Number(read('data/tally/shell'));
  const isRunning = () => shellPid() > 0 && isAlive(shellPid());
  async function quit(): Promise<void> {
    await press('alt+F4');
    await expect.poll(isRunning, slowly).toBe(false);
  }

  try {
    feed.fault = 'down';
    const first = start(installed);
    await test.step('a failed check at the start says nothing', async () => {
      await started('1.0.0');
      await expect.poll(() => read('logs/main.log'), slowly).toContain('could not be looked for');
      expect(await display.windows('[Uu]pdate')).toEqual([]);
    });

    await test.step('an unsigned and an altered feed are refused before any download', async () => {
      // All that follows also shows that updates outlast a crash of Chromium's network service.
      await dropSockets({ pid: shellPid() });
      feed.fault = 'none';
      const good = feedOf(newRelease);
      await expectRefused({ ...good, signed: undefined }, 'It does not carry the signature');
      await expectRefused({ ...good, files: feedOf(oldRelease).files }, 'It was altered');
      expect(feed.bytesSent).toBeLessThan(10_000);
    });

    await test.step('a redirect to plain http and a damaged download are refused', async () => {
      for (const fault of ['insecure', 'damaged'] as const) {
        feed.fault = fault;
        await checkForUpdates();
        await display.answerDialog('Update available', { key: 'alt+d' });
        await display.answerDialog('Update failed');
      }
      await expect
        .poll(() => read('logs/main.log'))
        .toMatch(/must come over https[^]*checksum mismatch/);
      expect(feed.requests.filter(({ headers }) => headers.host?.startsWith(REMOTE_NAME))).toEqual(
        [],
      );
      expect(digest(installed)).toBe(digest(oldRelease));
    });

    await test.step('from a server without ranges it all comes once, and the app restarts', async () => {
      feed.fault = 'slow';
      feed.bytesSent = 0;
      await checkForUpdates();
      await display.answerDialog('Update available', { key: 'alt+d' });
      await expect.poll(() => display.windows('Tally.*Downloading update [1-9]')).not.toEqual([]);
      feed.fault = 'none';
      await display.answerDialog('Update ready', { key: 'alt+r' });
      await started('1.0.1');
      expect(feed.bytesSent).toBeLessThan(fs.statSync(newRelease).size * 1.5);
      const oldRun = ['1.0.0 started', `1.0.0 ended beside ${path.basename(oldRelease)}`];
      expect(diary()).toEqual([...oldRun, '1.0.1 started']);
      expect(fs.readdirSync(apps)).toEqual([path.basename(newRelease)]);
      expect((await first.finished).code).toBe(0);
      await expect
        .poll(() => fs.readFileSync('/proc/mounts', 'utf8'))
        .not.toContain(path.basename(oldRelease));
    });

    await test.step('the earlier feed is refused, though its signature is good', async () => {
      await expectRefused(feedOf(oldRelease), 'Its version, 1.0.0, is older than yours.');
      await checkForUpdates();
      await display.answerDialog('No update');
      await quit();
    });

    await test.step('"Later" installs at quit, under the name that the user gave', async () => {
      const renamed = path.join(apps, 'Tally');
      fs.cpSync(oldRelease, renamed);
      feed.bytesSent = 0;
      const old = start(renamed);
      await started('1.0.0');
      await display.answerDialog('Update available', { key: 'alt+d' });
      await display.answerDialog('Update ready', { key: 'alt+l' });
      expect(digest(renamed)).toBe(digest(oldRelease));
      await quit();
      expect((await old.finished).code).toBe(0);
      expect(digest(renamed)).toBe(digest(newRelease));
      expect(feed.bytesSent).toBeLessThan(2_000_000);
    });
  } catch (error) {
    console.log(read('logs/main.log').slice(-6000));
    throw error;
  } finally {
    // The restarted app is no child of the desk's.
    if (isRunning()) process.kill(shellPid(), 'SIGKILL');
    await feed.close();
  }
});
