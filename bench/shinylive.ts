import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { writeSite } from '../e2e/shinylive/site.js';
import { makeTempFolder, removeFolder } from '../e2e/support/files.js';
import { root } from '../e2e/support/paths.js';
import { commandContext } from '../src/cli/command-context.js';
import { readFolder, shellCommandFor } from '../src/cli/folder-launch.js';
import type { ShellCommand } from '../src/cli/shell-process.js';
import type { Results } from './launch.js';
import { compare, measurePairs } from './pairs.js';
import { OUTPUT_COLOUR } from './screen-watch.js';
import type { Stage } from './stage.js';

/** Time for Chromium to store what it has compiled, as it would while somebody used the app. */
const FIRST_VISIT_MS = 5000;

/** Launches after the first, against a minimal Electron app with `express.static` on any port. */
export async function measureShinylive(stage: Stage, count: number): Promise<Results> {
  const folder = makeTempFolder();
  try {
    const [ours, plain] = await sidesIn(folder, stage);
    for (const side of [ours, plain])
      await stage.launch(side, 'output', () => delay(FIRST_VISIT_MS));
    const time = (side: ShellCommand) => () => stage.launch(side, 'output', ({ output }) => output);
    const pairs = await measurePairs(count, time(ours), time(plain));
    return { 'second launch to first output, Pyodide (ms)': compare(pairs) };
  } finally {
    removeFolder(folder);
  }
}

async function sidesIn(folder: string, stage: Stage): Promise<[ShellCommand, ShellCommand]> {
  const site = writeSite(path.join(folder, 'site'));
  const paint = `document.documentElement.style.background = '${OUTPUT_COLOUR}';`;
  fs.appendFileSync(path.join(site, 'shinylive', 'shiny-client.js'), paint);
  const floor = await stage.floor('python');
  const env = {
    ...floor.env,
    SHINYDESK_USER_DATA: path.join(folder, 'shinydesk'),
    PLAIN_USER_DATA: path.join(folder, 'plain'),
    PLAIN_SITE: site,
  };
  const manifest = await readFolder(site, {}, () => {});
  const ours = await shellCommandFor(manifest, folder, { ...commandContext({ print() {} }), env });
  return [ours, { ...floor, args: [path.join(root, 'bench', 'plain-site-app.cjs')], env }];
}
