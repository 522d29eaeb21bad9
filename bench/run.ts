// npm run bench [-- NAME...]; PAIRS sets how many pairs each comparison takes.
import os from 'node:os';
import { installDebianPackages, readPackageList } from '../scripts/debian-packages.js';
import { setUpTests } from '../scripts/set-up-tests.js';
import { measureBundle } from './bundles.js';
import { measureExport } from './export.js';
import {
  measureCard,
  measureDashboard,
  measureLaunch,
  measureLauncher,
  type Results,
} from './launch.js';
import { measureScan } from './scan.js';
import { measureShinylive } from './shinylive.js';
import { measureSocket } from './socket.js';
import { openStage, type Stage } from './stage.js';
import { measureUpdate } from './update.js';

const pairs = Number(process.env.PAIRS ?? 9);

const BENCHMARKS: Record<string, (stage: Stage) => Promise<Results>> = {
  r: (stage) => measureLaunch(stage, 'r', pairs),
  python: (stage) => measureLaunch(stage, 'python', pairs),
  'dashboard-r': (stage) => measureDashboard(stage, 'r', pairs),
  'dashboard-python': (stage) => measureDashboard(stage, 'python', pairs),
  'card-r': (stage) => measureCard(stage, 'r', pairs),
  'card-python': (stage) => measureCard(stage, 'python', pairs),
  launcher: (stage) => measureLauncher(stage, pairs),
  shinylive: (stage) => measureShinylive(stage, pairs),
  'socket-r': (stage) => measureSocket(stage, 'r', pairs),
  'socket-python': (stage) => measureSocket(stage, 'python', pairs),
  'bundle-r': (stage) => measureBundle(stage, 'r', pairs),
  'bundle-python': (stage) => measureBundle(stage, 'python', pairs),
  export: () => measureExport(),
  scan: measureScan,
  update: measureUpdate,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !(name in BENCHMARKS));
if (unknown || process.platform !== 'linux') {
  console.error(`The benchmarks run on Linux, and are: ${Object.keys(BENCHMARKS).join(', ')}`);
  process.exit(2);
}

if (!installDebianPackages(readPackageList('bench/debian-packages.txt'))) process.exit(1);
setUpTests('core');
console.log(`${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${pairs} pairs\n`);
console.log(
  '| Benchmark | Measure | shinydesk | Other side | Ratio | Quartiles |\n|---|---|---|---|---|---|',
);
const stage = await openStage();
try {
  for (const name of names) {
    for (const [measure, result] of Object.entries((await BENCHMARKS[name]?.(stage)) ?? {})) {
      const { ours, theirs, ratio, spread } = result;
      const quartiles = spread.map((each) => each.toFixed(2)).join('–');
      const cells = [
        name,
        measure,
        ours.toFixed(0),
        theirs.toFixed(0),
        ratio.toFixed(2),
        quartiles,
      ];
      console.log(`| ${cells.join(' | ')} |`);
    }
  }
} finally {
  await stage.close();
}
