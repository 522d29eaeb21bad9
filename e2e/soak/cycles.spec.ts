import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { BASE_IMAGE, Podman } from '../container/podman.js';
import { servePortable } from '../runtimes/portable.js';
import { serveRRepository } from '../runtimes/r-repository.js';
import { expectLiveApp } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import { removeFolder } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import type { LaunchedShell } from '../support/launched-shell.js';
import { descendantsOf } from '../support/processes.js';
import { dropSockets } from '../support/sleep.js';
import {
  canListenOn,
  nativeBackendsOf,
  processesOf,
  storedFiles,
  unfinishedFiles,
} from './leftovers.js';
import { CYCLES, isLong, SEED } from './length.js';
import {
  answeringPage,
  countingPython,
  countingR,
  expectDropLosesNothing,
  expectEndIsMendable,
  SESSION_ENDS,
} from './sessions.js';

linuxOnly();

const APPS = ['r', 'python', 'downloaded', 'boxed'] as const;

const cycle = fc.record({
  app: fc.constantFrom(...APPS),
  // Makes the next start of `downloaded` fetch its runtime and packages again.
  wipes: fc.boolean(),
  waitMs: fc.integer({ min: 0, max: 3500 }),
  event: fc.constantFrom(
    'switch',
    'quit',
    'kill shell',
    'kill backend',
    'kill renderer',
    'drop sockets',
    'end session',
  ),
  end: fc.constantFrom(...SESSION_ENDS),
  // Part of the wait is spent at the launcher, beside its spare interpreters, or all of it.
  atLauncher: fc.constantFrom(0, 0, 0.3, 0.6, 1),
});

const sample = (numRuns: number) => fc.sample(cycle, { seed: SEED, numRuns, unbiased: true });

function writeSuite(desk: Desk, more: object): string {
  desk.writeApp(countingR('r'), 'suite/r');
  desk.writeApp(countingPython('python'), 'suite/python');
  desk.writeApp(countingR('downloaded', 'library(tinysoak)'), 'suite/downloaded');
  desk.writeApp(countingR('boxed'), 'suite/boxed');
  const strategies = {
    r: 'system',
    python: 'system',
    downloaded: 'auto-download',
    boxed: 'container',
  };
  const apps = APPS.map((id) => ({ id, name: id, path: id, runtime_strategy: strategies[id] }));
  const lifecycle = { prompt_before_install: false, prompt_runtime_version: false };
  return desk.writeApp({ 'shinydesk.yml': JSON.stringify({ apps, lifecycle, ...more }) }, 'suite');
}

/** As a second launch with `--app` does. From the error view, that is a retry. */
const open = (shell: LaunchedShell, appId: string) =>
  shell.electron.evaluate(
    ({ app }, id) => app.emit('second-instance', {}, [], '', { appId: id, files: [] }),
    appId,
  );

/** A shell that is there already, or has only just opened, has no such item. */
const showLauncher = (shell: LaunchedShell) =>
  shell.clickMenu('Back to Launcher').catch((error: Error) => {
    if (!error.message.includes('No menu item')) throw error;
  });

function killDescendants(shell: LaunchedShell, pattern: RegExp): void {
  for (const { pid, command } of descendantsOf(shell.pid)) {
    try {
      if (pattern.test(command)) process.kill(pid, 'SIGKILL');
    } catch {
      // It ended by itself meanwhile.
    }
  }
}

/** The app servers that run at one moment, as processes or as containers. */
async function backendsOf(shell: LaunchedShell, podman: Podman): Promise<string[]> {
  const before = nativeBackendsOf(shell.pid);
  const containers = await podman.containersOf(shell.userData, '--filter=status=running');
  if (containers.length === 0) return before;
  // Listing containers takes a while. A process that ended meanwhile may have made way for one.
  const after = nativeBackendsOf(shell.pid);
  return before.length > 1
    ? before
    : [...containers, ...before.filter((each) => after.includes(each))];
}

test(`${CYCLES} cycles with random kills and drops leave nothing behind, and nothing damaged`, async ({
  desk,
}) => {
  test.setTimeout(600_000 + CYCLES * 20_000);
  const podman = await Podman.open();
  const runtime = await servePortable('r');
  const repository = await serveRRepository([{ name: 'tinysoak' }], { shiny: true });
  Object.assign(desk.env, podman.env);
  const dir = writeSuite(desk, {
    dependencies: { r: { download: runtime.download, repos: [repository.url] } },
    container: { base_image: BASE_IMAGE },
  });
  const ports = new Set<number>();
  const startsInSpare = new Set<string>();
  let shell: LaunchedShell | undefined;

  try {
    for (const { app, wipes, waitMs, event, end, atLauncher } of sample(CYCLES)) {
      if (shell) await (atLauncher ? showLauncher(shell) : open(shell, app));
      else {
        // The watchdogs of a killed shell are given the two seconds that they are promised.
        await expect.poll(() => processesOf(desk), { timeout: 10_000 }).toEqual([]);
        if (wipes && app === 'downloaded') {
          for (const folder of [desk.cache, path.join(desk.userData, 'packages')])
            removeFolder(folder);
        }
        shell = await desk.launch(dir, atLauncher ? {} : { app });
      }
      await delay(waitMs * atLauncher);
      if (atLauncher > 0 && atLauncher < 1) await open(shell, app);
      await delay(waitMs * (1 - atLauncher));
      const backends = await backendsOf(shell, podman);
      const most = backends.every((each) => each.startsWith('spare')) ? 2 : 1;
      expect(backends.length, backends.join('\n')).toBeLessThanOrEqual(most);
      for (const line of shell.log().match(/^.* in the spare .*/gm) ?? []) startsInSpare.add(line);
      for (const [, port] of shell.log().matchAll(/on port (\d+)/g)) ports.add(Number(port));

      if (event === 'drop sockets' || event === 'end session') {
        const page = await answeringPage(shell, app);
        if (!page) await dropSockets(shell);
        else if (event === 'end session') await expectEndIsMendable(shell, page, end);
        else await expectDropLosesNothing(shell, page, waitMs % 200);
      }
      if (event === 'kill backend') killDescendants(shell, /exec\/R|python/);
      if (event === 'kill renderer') killDescendants(shell, /--type=renderer/);
      if (event === 'kill shell') process.kill(shell.pid, 'SIGKILL');
      if (event === 'quit') expect(await shell.quit()).toBe(0);
      if (event === 'kill shell' || event === 'quit') {
        await shell.exited;
        shell = undefined;
      }
    }
    await shell?.quit();
    console.log(`Apps started in a spare interpreter: ${startsInSpare.size}`);
    if (isLong) expect(startsInSpare.size).toBeGreaterThan(CYCLES / 50);

    shell = await desk.launch(dir);
    for (const [index, { waitMs, end }] of sample(APPS.length).entries()) {
      const app = APPS[index];
      const [before] = shell.pages('http://127.0.0.1');
      await open(shell, app);
      await expect.poll(() => before?.isClosed() ?? true).toBe(true);
      const page = await shell.appPage();
      await expectLiveApp(page);
      await expectDropLosesNothing(shell, page, waitMs % 200);
      if (index % 2 === 1) await expectEndIsMendable(shell, page, end);
    }
    expect(await shell.quit()).toBe(0);

    await expect.poll(() => processesOf(desk), { timeout: 10_000 }).toEqual([]);
    expect(await podman.containersOf(desk.userData)).toEqual([]);
    for (const port of ports) expect(await canListenOn(port), `port ${port}`).toBe(true);
    expect(fs.readdirSync(desk.temp)).toEqual([]);
    expect(unfinishedFiles(desk)).toEqual([]);
    expect(storedFiles(desk).length).toBeGreaterThan(2);
    for (const file of storedFiles(desk)) {
      expect(JSON.parse(fs.readFileSync(file, 'utf8')), file).toHaveProperty('formatVersion');
    }
    expect(shell.log()).not.toContain('Something unexpected');
  } finally {
    await Promise.all([podman.close(), runtime.close(), repository.close()]);
  }
});

test.describe(() => {
  test.skip(!isLong, 'Memory is a measurement, which only `npm run soak` takes.');

  test("the main process's memory is flat over many switches", async ({ desk }) => {
    test.setTimeout(900_000);
    const shell = await desk.launch(
      writeSuite(desk, { apps: ['r', 'python'].map((id) => ({ id, name: id, path: id })) }),
    );
    async function memoryAfter(switches: number) {
      for (let count = 0; count < switches; count++) {
        const [before] = shell.pages('http://127.0.0.1');
        await open(shell, count % 2 ? 'python' : 'r');
        await expect.poll(() => before?.isClosed() ?? true).toBe(true);
        await shell.appPage();
      }
      return shell.electron.evaluate(() => {
        process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
        process.getBuiltinModule('node:vm').runInNewContext('gc')();
        return process.memoryUsage();
      });
    }
    const [early, late] = [await memoryAfter(20), await memoryAfter(40)];
    const growth = { heap: late.heapUsed / early.heapUsed, resident: late.rss / early.rss };
    console.log('Memory after 60 switches, against 20:', growth);
    expect(Math.max(growth.heap, growth.resident)).toBeLessThan(1.15);
  });
});
