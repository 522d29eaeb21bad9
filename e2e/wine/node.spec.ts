import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { pyApp } from '../support/apps.js';
import { writeFiles } from '../support/files.js';
import { expect } from '../support/fixtures.js';
import { root } from '../support/paths.js';
import { windowsNode, windowsShinyPython } from './parts.js';
import { LEAVES_A_STRAY } from './stray-child.js';
import { test } from './wine.js';

test.describe.configure({ timeout: 900_000 });

const SETUP = `${LEAVES_A_STRAY}
with open("pid", "w") as file: file.write(str(os.getpid()))
if os.path.exists("hold"): print("holding"); __import__("time").sleep(600)`;
const PATIENT = 'lifecycle: {startup_timeout: 600000, shutdown_timeout: 60000}';

// Vitest cannot run there, so the files of in-windows/ are bundled for Node's own test runner.
test("the backend contract, jobs, the reaper and held sockets work in Windows' Node", async ({
  wine,
}) => {
  const outfile = path.join(wine.profile, 'checks.cjs');
  await build({
    entryPoints: [path.join(root, 'e2e/wine/in-windows/index.ts')],
    outfile,
    bundle: true,
    platform: 'node',
    external: ['*.node'],
    logLevel: 'error',
  });
  // Only the registry leads here.
  const python = path.join(wine.profile, 'Мой Python');
  fs.symlinkSync(await windowsShinyPython(), python);
  await wine.registerPython(python);
  const app = path.join(wine.profile, 'R&D 100% データ');
  writeFiles(app, pyApp({ setup: SETUP, config: PATIENT }));

  const { code, output } = await wine.run([wine.path(await windowsNode()), wine.path(outfile)], {
    TEST_APP: wine.path(app),
    TEST_PYTHON: wine.path(path.join(python, 'python.exe')),
    TEST_RESOURCES: wine.path(path.join(root, 'resources')),
  });
  expect(code, output).toBe(0);
  expect(output).toMatch(/pass [1-9]/);
  await expect.poll(() => wine.processes()).toEqual([]);
  expect(wine.temporaryFiles()).toEqual([]);
});
