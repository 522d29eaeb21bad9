import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { electronDist } from '../e2e/support/electron.js';
import { makeTempFolder, removeFolder, writeFiles } from '../e2e/support/files.js';
import { nodeBinary, root } from '../scripts/project.js';

export interface ExportMeasure {
  /** Medians of `export --target dir` for an example, and of electron-builder for an empty app. */
  exportMs: number;
  builderMs: number;
  /** The median of each pair's ratio. The target is 1.3 or less. */
  ratio: number;
  /** Peak memory of an export's Node processes, without and with 1 GB of data. */
  smallMb: number;
  largeMb: number;
  memoryRatio: number;
}

const DATA_MB = 1024;
const EXAMPLE = path.join(root, 'examples', 'suite', 'apps', 'distributions');

// Loaded into each Node process of an export.
const RECORD_MEMORY = `process.on('exit', () =>
  require('node:fs').appendFileSync(__filename + '.log', process.resourceUsage().maxRSS + '\\n'));`;

export async function measureExport(pairs = 5): Promise<ExportMeasure> {
  const dist = await electronDist();
  const folder = makeTempFolder();
  try {
    const [app, empty] = [
      path.join(folder, 'app'),
      writeEmptyApp(path.join(folder, 'empty'), dist),
    ];
    fs.cpSync(EXAMPLE, app, { recursive: true });
    const cli = [path.join(root, 'bin', 'shinydesk.js'), 'export', app, path.join(folder, 'out')];
    const ours = [...cli, '--strategy', 'system', '--electron-dist', dist, '--target', 'dir'];
    const theirs = [
      nodeBinary('electron-builder', 'electron-builder'),
      '--dir',
      '--publish',
      'never',
    ];

    const times: { exportMs: number; builderMs: number }[] = [];
    // The first pair only warms the file cache.
    for (let pair = 0; pair <= pairs; pair++) {
      times.push({
        exportMs: await timeNode(ours, folder),
        builderMs: await timeNode(theirs, empty),
      });
    }
    times.shift();

    const withArchives = [...ours, '--target', 'tar.gz', '--target', 'zip'];
    const smallMb = await peakMemory(withArchives, folder);
    const block = randomBytes(1024 * 1024);
    for (let mb = 0; mb < DATA_MB; mb++) fs.appendFileSync(path.join(app, 'data.bin'), block);
    const largeMb = await peakMemory(withArchives, folder);
    return {
      exportMs: median(times.map((time) => time.exportMs)),
      builderMs: median(times.map((time) => time.builderMs)),
      ratio: median(times.map((time) => time.exportMs / time.builderMs)),
      smallMb,
      largeMb,
      memoryRatio: largeMb / smallMb,
    };
  } finally {
    removeFolder(folder);
  }
}

function writeEmptyApp(folder: string, dist: string): string {
  // With a given Electron the version only labels the build.
  const build = { appId: 'org.example.empty', electronDist: dist, electronVersion: '33.0.0' };
  const description = { name: 'empty', version: '1.0.0', main: 'main.js', build };
  return writeFiles(folder, { 'package.json': JSON.stringify(description), 'main.js': '' });
}

async function timeNode(args: string[], cwd: string, env?: NodeJS.ProcessEnv): Promise<number> {
  const start = performance.now();
  const options = { cwd, env: { ...process.env, NO_UPDATE_NOTIFIER: '1', ...env } };
  await promisify(execFile)(process.execPath, args, options);
  return performance.now() - start;
}

async function peakMemory(args: string[], folder: string): Promise<number> {
  writeFiles(folder, { 'memory.cjs': RECORD_MEMORY, 'memory.cjs.log': '' });
  const recorder = path.join(folder, 'memory.cjs');
  await timeNode(args, folder, { NODE_OPTIONS: `--require ${JSON.stringify(recorder)}` });
  const kilobytes = fs.readFileSync(`${recorder}.log`, 'utf8').trim().split('\n').map(Number);
  return kilobytes.reduce((sum, each) => sum + each, 0) / 1024;
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
