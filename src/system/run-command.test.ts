import { expect, test } from 'vitest';
import { resources } from '../../e2e/support/paths.js';
import { isAlive } from '../../e2e/support/processes.js';
import { runCommand, type RunOptions } from './run-command.js';

const node = (script: string, options: Partial<RunOptions> = {}) =>
  runCommand(process.execPath, ['-e', script], { resources, ...options });

const startChild = (env: string) => `
  const options = { detached: true, stdio: 'inherit', env: ${env} };
  const child = require('child_process').spawn(process.execPath, ['-e', 'setTimeout(() => {}, 1e5)'], options);
  console.log(String(child.pid));`;

test('a detached child does not outlive its parent', async () => {
  const { code, stdout } = await node(`${startChild('process.env')} child.unref();`);
  expect(code).toBe(0);
  await expect.poll(() => isAlive(Number(stdout))).toBe(false);
});

test('cancelling ends even a child that has dropped its environment', async () => {
  const controller = new AbortController();
  let pid = 0;
  const onOutput = (text: string) => {
    pid = Number(text);
    controller.abort(new Error('enough'));
  };
  await expect(node(startChild('{}'), { signal: controller.signal, onOutput })).rejects.toThrow(
    'enough',
  );
  await expect.poll(() => isAlive(pid)).toBe(false);
});

test('output is bounded, and keeps its end', async () => {
  const { output } = await node('process.stderr.write("x".repeat(2e7) + "end")');
  expect(output).toMatch(/^x{16381}end$/);
});

test('a missing program and a time limit are results, not exceptions', async () => {
  expect((await runCommand('no-such-program', [], { resources })).error?.code).toBe('ENOENT');
  expect((await node('setTimeout(() => {}, 1e5)', { timeoutMs: 100 })).timedOut).toBe(true);
});
