import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { startWindowsReaper } from '../../../src/backends/container/windows-reaper.js';
import { startWatchdog } from '../../../src/system/watchdog.js';
import { claimFolder } from '../../../src/system/windows/claimed-folder.js';
import { resources, running, until } from './machine.js';

const parent = path.join(os.homedir(), 'held');
const held = path.join(parent, 'shinydesk-held');
const ADDRESS = 'npipe:////./pipe/a&b';

/** In a process of its own: watches over a container and a folder, as a shell does. */
export function holdUntilKilled(): void {
  const env = { ...process.env, PATH: `${parent};${process.env.PATH}` };
  startWindowsReaper({ name: 'docker', address: ADDRESS }, 'shinydesk-1', [held], env);
  fs.mkdirSync(path.join(held, 'inner'), { recursive: true });
  process.stdin.resume();
}

export function checkEnding(): void {
  void test('what a process started before it was held ends too', async (t) => {
    const sleeper = `[sys.executable, '-c', 'import time; time.sleep(600)']`;
    const starter = `import subprocess, sys; subprocess.run(${sleeper})`;
    const root = spawn(process.env.TEST_PYTHON!, ['-c', starter], { stdio: 'ignore' });
    t.after(() => root.kill());
    await until(() => running('python.exe').length === 2);
    const watchdog = startWatchdog(resources);
    watchdog.watch(root.pid!);
    await watchdog.sweep();
    assert.deepEqual(running('python.exe'), []);
  });

  void test('a container and a folder are removed only once their owner is dead', async (t) => {
    // Wine has no Docker. This notes what it would have been asked.
    const asked = path.join(parent, 'asked.txt');
    fs.mkdirSync(parent);
    fs.writeFileSync(path.join(parent, 'docker.cmd'), '@echo %*>"%~dp0asked.txt"\r\n');
    const owner = spawn(process.execPath, [process.argv[1]!, 'hold']);
    t.after(() => owner.kill());
    await until(() => fs.existsSync(held) && running('findstr.exe').length === 1);

    // Each process sweeps a folder once, so the two sweeps spell it in two ways.
    const abandoned = path.join(parent, 'shinydesk-over');
    fs.mkdirSync(abandoned);
    fs.writeFileSync(`${abandoned}.in-use`, '');
    await claimFolder(path.join(path.dirname(parent), 'HELD', 'shinydesk-own'))();
    await until(() => !fs.existsSync(`${abandoned}.in-use`));
    assert.deepEqual([abandoned, held, asked].map(fs.existsSync), [false, true, false]);

    owner.kill();
    await once(owner, 'exit');
    await until(() => fs.existsSync(asked) && fs.statSync(asked).size > 0);
    const request = fs.readFileSync(asked, 'utf8').trim();
    assert.equal(request, `--host "${ADDRESS}" rm --force --volumes shinydesk-1`);
    await claimFolder(path.join(parent, 'shinydesk-own'))();
    await until(() => !fs.existsSync(`${held}.in-use`));
    assert.deepEqual(fs.readdirSync(parent).sort(), ['asked.txt', 'docker.cmd']);
  });
}
