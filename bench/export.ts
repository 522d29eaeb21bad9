import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { electronDist } from '../e2e/support/electron.js';
import { makeTempFolder, removeFolder, writeFiles } from '../e2e/support/files.js';
import { nodeBinary, root } from '../scripts/project.js';
import { compare, measurePairs, type Comparison } from './pairs.js';

const DATA_MB = 1024;
const EXAMPLE = path.join(root, 'examples', 'suite', 'apps', 'distributions');

// Loaded into each Node process of an export.
const RECORD_MEMORY = `process.on('exit', () =>
  require('node:fs').appendFileSync(__filename + '.log', process.resourceUsage().maxRSS + '\\n'));`;

/** `--target dir` against electron-builder on an empty app, and memory with 1 GB of data against none. */
export async function measureExport(pairs = 5): Promise<Record<string, Comparison>> {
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

    const times = await measurePairs(
      pairs + 1,
      () => timeNode(ours, folder),
      () => timeNode(theirs, empty),
    );

    const withArchives = [...ours, '--target', 'tar.gz', '--target', 'zip'];
    const smallMb = await peakMemory(withArchives, folder);
    const block = randomBytes(1024 * 1024);
    for (let mb = 0; mb < DATA_MB; mb++) fs.appendFileSync(path.join(app, 'data.bin'), block);
    const largeMb = await peakMemory(withArchives, folder);
    return {
      // The first pair only warms the file cache.
      'export --target dir (ms)': compare(times.slice(1)),
      'export memory, 1 GB of data against none (MB)': compare([[largeMb, smallMb]]),
    };
  } finally {
    removeFolder(folder);
  }
}

function writeEmptyApp(folder: string, dist: string): string {
  // With a given Electron the version only labels the build.
  const build = { appId: 'org.example.empty', electronDist: dist, electronVersion: '33.0.0' };
  const description = { name: 'empty', version: '1.0.0', main: 'main.js', build };
  return writeFiles(folder, { 'package.json': JSON.stringify(description), 'main.js': ';' });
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
