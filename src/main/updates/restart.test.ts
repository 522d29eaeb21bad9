import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test } from 'vitest';
import { resources, root } from '../../../e2e/support/paths.js';
import { tempFolder } from '../../../e2e/support/unit.js';

/** A process that asks for a restart, and lives until it is killed. The command leaves a note. */
async function oldVersion(call: string) {
  const folder = tempFolder();
  const note = path.join(folder, "it's $a note");
  const code = `
    import { commandAfterExit, startAfterExit } from './src/main/updates/restart.ts';
    const [resources, folder, note] = process.argv.slice(1);
    const command = ['touch', note];
    console.log(JSON.stringify(${call} ?? []));
    process.stdin.resume();`;
  const args = ['--import=tsx', '--input-type=module', '-e', code, resources, folder, note];
  const child = spawn(process.execPath, args, { cwd: root, stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill());
  const [line] = await once(createInterface(child.stdout), 'line');
  const [program, ...rest] = JSON.parse(line) as string[];
  return {
    files: () => fs.readdirSync(folder),
    note: path.basename(note),
    startNew: () => once(spawn(program, rest, { stdio: 'ignore' }), 'exit'),
    kill() {
      child.kill('SIGKILL');
      return once(child, 'exit');
    },
  };
}

describe.runIf(process.platform === 'linux')('a restart', () => {
  const THROUGH_PIPE = 'commandAfterExit(resources, folder, command)';
  const patiently = { timeout: 60_000 };

  test('that the old version starts itself waits for its end', async () => {
    const old = await oldVersion('startAfterExit(resources, command)');
    expect(old.files()).toEqual([]);
    await old.kill();
    await expect.poll(old.files, patiently).toEqual([old.note]);
  });

  test('that another starts waits for it too', async () => {
    const old = await oldVersion(THROUGH_PIPE);
    const ended = old.startNew();
    // The script removes the pipe just before it waits.
    await expect.poll(old.files, patiently).toEqual([]);
    await old.kill();
    await ended;
    expect(old.files()).toEqual([old.note]);
  });

  test('does not wait for an old version that is gone already', async () => {
    const old = await oldVersion(THROUGH_PIPE);
    await old.kill();
    await old.startNew();
    expect(old.files()).toEqual([old.note]);
  });
});
