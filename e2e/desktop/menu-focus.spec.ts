import type { ServerResponse } from 'node:http';
import { expectLiveApp, pyApp, startServer } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';

linuxOnly();

test('a tap on Alt while the page loads does no harm', async ({ desk, display }) => {
  // The page stays behind the lifecycle view for as long as its script is held back.
  const held: ServerResponse[] = [];
  const server = await startServer((_request, response) => void held.push(response));
  const ui = `ui.head_content(ui.tags.script(src="${server.origin}/held.js"))`;
  const shell = await desk.launch(desk.writeApp(pyApp({ ui })));
  const focused = () =>
    shell.electron.evaluate(({ webContents }) => webContents.getFocusedWebContents()?.getURL());
  await expect.poll(() => held.length).toBe(1);
  const [window] = await display.windows('^my-app$');
  await display.run('xdotool', 'windowactivate', '--sync', window);
  await display.run('xdotool', 'mousemove', '--window', window, '20', '200', 'click', '1');
  await expect.poll(focused).toContain('lifecycle.html');
  await display.run('xdotool', 'key', 'alt');
  await expect.poll(focused).toBeUndefined();

  held[0].end();
  const page = await shell.appPage();
  await expect.poll(focused).toBe(page.url());
  await expectLiveApp(page);
  await server.close();
});
