import { once } from 'node:events';
import { pyApp } from './apps.js';
import { Desk } from './desk.js';
import { expect, test } from './fixtures.js';

test('a desk spares a process that has taken the id of its ended shell', async ({
  desk,
  display,
}) => {
  const closing = await Desk.open(display.env);
  const shell = await closing.launch(closing.writeApp(pyApp()));
  await shell.quit();
  const { child } = desk.start(process.execPath, ['-e', 'process.stdin.resume()']);
  const ended = once(child, 'exit');
  Object.assign(shell, { pid: child.pid });
  await closing.close();
  child.stdin?.end();
  expect(await ended).toEqual([0, null]);
});
