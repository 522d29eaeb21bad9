import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { strategyOf } from '../../../src/backends/strategies.js';
import { loadProject } from '../../../src/project/load-project.js';
import { titleOf } from '../../../src/shared/failure.js';
import { defaultAnswer } from '../../../src/shared/states.js';
import { cacheFolder, userDataFolder } from '../../../src/system/folders.js';
import { resources, running, until } from './machine.js';

const dir = process.env.TEST_APP!;
let logged = '';

async function start(signal = new AbortController().signal) {
  const { manifest } = await loadProject(dir, { purpose: 'run', strategy: 'system' });
  const [app] = manifest!.apps;
  const log = (text: string) => void (logged += `${text}\n`);
  return strategyOf(app).start(app, {
    manifest: manifest!,
    signal,
    report() {},
    ask: (question) => Promise.resolve(defaultAnswer(question)),
    log: { debug: log, info: log, warn: log, error: log, output: log },
    folders: { resources, userData: userDataFolder('contract'), cache: cacheFolder() },
    env: process.env,
    fetch,
  });
}

function assertNothingLeft(): void {
  assert.deepEqual(running('python.exe'), []);
  const temporary = fs.readdirSync(os.tmpdir()).filter((name) => name.startsWith('shinydesk'));
  assert.deepEqual(temporary, []);
}

/** What e2e/support/backend-contract.ts asks of a backend. The app leaves a stray process. */
export function checkContract(): void {
  void test('Python is found in the registry, needs the secret, and stops twice', async (t) => {
    t.after(() => t.diagnostic(logged));
    const app = await start();
    t.after(() => app.stop());
    assert.ok(logged.includes(`with ${process.env.TEST_PYTHON}`));
    assert.equal(new URL(app.url).hostname, '127.0.0.1');
    const page = await fetch(app.url, { headers: app.headers });
    assert.match(await page.text(), /<!doctype html>/i);
    assert.equal((await fetch(app.url)).status, 403);
    assert.equal(running('python.exe').length, 2);
    await Promise.all([app.stop(), app.stop()]);
    assert.doesNotMatch(logged, /did not stop/);
    assertNothingLeft();
    assert.deepEqual(await app.exited, {});
  });

  void test('a start is given up at whatever point', async (t) => {
    const reason = new Error('cancelled');
    fs.writeFileSync(path.join(dir, 'hold'), '');
    t.after(() => fs.rmSync(path.join(dir, 'hold')));
    for (const isTime of [() => true, () => logged.includes('holding')]) {
      const controller = new AbortController();
      const outcome = start(controller.signal).catch((error) => error);
      await until(isTime).finally(() => controller.abort(reason));
      assert.equal(await outcome, reason);
      assertNothingLeft();
    }
  });

  void test("a crash is told in an end user's words", async (t) => {
    const app = await start();
    t.after(() => app.stop());
    process.kill(Number(fs.readFileSync(path.join(dir, 'pid'), 'utf8')));
    assert.match(titleOf((await app.exited).failure!), /^[A-Z].*\.$/);
    assertNothingLeft();
  });
}
