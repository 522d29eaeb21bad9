import path from 'node:path';
import { rApp, startServer } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { root } from '../support/paths.js';
import { dropSockets } from '../support/sleep.js';

linuxOnly();

// More scripts than Chromium has connections, so that some are waiting when the network changes.
const APP = `import asyncio, subprocess
from shiny import App, render, ui
from starlette.applications import Starlette
from starlette.responses import Response
from starlette.routing import Mount, Route

changes = ["ip link add one type veth peer name two && ip address add 192.0.2.1/24 dev one"]

async def script(request):
    await asyncio.sleep(0.5)
    if changes:
        subprocess.run(changes.pop(), shell=True, check=True)
    await asyncio.sleep(1)
    return Response("window.count = (window.count ?? 0) + 1", media_type="text/javascript")

def server(input, output, session):
    @render.text
    def out():
        assert input.count() == 12, f"{input.count()} scripts ran"
        return "whole"

page = ui.page_fluid(
    *[ui.tags.script(src=f"slow/{index}.js") for index in range(12)],
    ui.input_numeric("count", "Count", 0),
    ui.tags.script("document.querySelector('input').value = window.count"),
    ui.output_text("out"),
)
app = Starlette(routes=[Route("/slow/{name}", script), Mount("/", App(page, server))])
`;

test('a page that loses scripts to a change of network is loaded again', async ({ desk }) => {
  const verify = [process.execPath, path.join(root, 'bin', 'shinydesk.js'), 'verify'];
  // In a network of its own, so that the change disturbs nothing else.
  const isolated = ['--net', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh', ...verify];
  // A normal user may change a network only inside a user namespace.
  if (process.getuid?.() !== 0) isolated.unshift('--map-current-user', '--keep-caps');
  const dir = desk.writeApp({ 'app.py': APP });
  const { code, stdout, stderr } = await desk.start('unshare', [...isolated, dir]).finished;
  expect(code, stdout + stderr).toBe(0);
});

test("Retry reaches a download's server after Chromium's network service has crashed", async ({
  desk,
}) => {
  const server = await startServer((_request, response) => response.writeHead(404).end());
  const download = { url: `${server.origin}/r.tar.gz`, sha256: 'a'.repeat(64) };
  const config = {
    build: { runtime_strategy: 'auto-download' },
    dependencies: { r: { download } },
  };
  const shell = await desk.launch(desk.writeApp(rApp({ config: JSON.stringify(config) })));
  const view = await shell.view('error');
  await dropSockets(shell);
  server.requests.length = 0;
  await view.getByRole('button', { name: 'Retry' }).click();
  await expect.poll(() => server.requests.length).toBeGreaterThan(0);
  await server.close();
});
