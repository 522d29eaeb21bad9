import path from 'node:path';
import { COMMAND_CHANNEL } from '../../src/shared/ipc.js';
import { expect, test } from '../support/fixtures.js';
import { root } from '../support/paths.js';
import { STATES, stateSender } from './page-tools.js';

test('each question and error can be answered by keyboard alone', async ({ desk }) => {
  const shell = await desk.launch(path.join(root, 'examples', 'suite'));
  const page = await shell.view('launcher');
  const send = await stateSender(shell, page);
  const heard = await shell.follow(({ ipcMain }, channel) => {
    const messages: string[] = [];
    ipcMain.on(channel, (_event, ...message) => messages.push(message.join(' ')));
    return messages;
  }, COMMAND_CHANNEL);
  async function expectAnswer(keys: string[], answer: string) {
    for (const key of keys) await page.keyboard.press(key);
    await expect.poll(async () => (await heard()).at(-1)).toBe(answer);
  }

  await send(STATES.packages);
  await expectAnswer(['Enter'], 'confirmPackages true');
  await expectAnswer(['Tab', 'Space'], 'confirmPackages false');
  await send(STATES.runtime);
  await expectAnswer(['Enter'], 'pickRuntime 0');
  await expectAnswer(['ArrowDown', 'Enter'], 'pickRuntime 1');
  await send(STATES.error);
  await expectAnswer(['Enter'], 'retry');
  await expectAnswer(['Tab', 'Enter'], 'changeRuntime');

  // The rest of a double click on a card must not cancel the start.
  await send(STATES.progress);
  await page.getByRole('button').dispatchEvent('click', { detail: 2 });
  await expectAnswer(['Tab', 'Enter'], 'backToLauncher');
  expect((await heard()).slice(-2)).toEqual(['changeRuntime', 'backToLauncher']);
  await shell.view('launcher');
});
