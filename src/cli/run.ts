import type { Command } from 'commander';
import type { Manifest } from '../config/manifest.js';
import { withScratch } from '../system/scratch.js';
import { commandContext } from './command-context.js';
import { hasDisplay } from './display.js';
import { readFolder, shellCommandFor, type FolderOptions } from './folder-launch.js';
import { installation } from './installation.js';
import { interruptibly } from './interruption.js';
import { allOption, entryOption, strategyOption } from './options.js';
import { runShell } from './shell-process.js';
import { runWatched, type Prepared } from './watch/run-watched.js';

type RunOptions = FolderOptions & { watch?: boolean };

export function registerRun(program: Command): void {
  program
    .command('run')
    .description('open an app or a suite in a window')
    .argument('<dir>', 'the folder of the app or suite')
    .argument('[electron-args...]', 'after --: arguments for Electron, and files to open')
    .addOption(strategyOption())
    .addOption(entryOption())
    .addOption(allOption())
    .option('--app <id>', "open one of a suite's apps directly")
    .option('--watch', 'reload the app when its code changes, and show errors in its window')
    .action((dir: string, rest: string[], options: RunOptions, command: Command) => {
      if (rest.length > 0 && !process.argv.includes('--')) {
        command.error(`error: run takes one folder. Put arguments for Electron after --.`);
      }
      return interruptibly((signal) => run(dir, rest, options, signal));
    });
}

async function run(dir: string, rest: string[], options: RunOptions, signal: AbortSignal) {
  const read = () => readFolder(dir, { ...options, verb: 'run' });
  const first = await read();
  if (!hasDisplay()) {
    throw new Error(`There is no display to open a window on. Try: shinydesk verify ${dir}`);
  }
  await withScratch(installation.resources, async (scratch) => {
    async function prepare(manifest: Manifest): Promise<Prepared> {
      const context = commandContext({ slug: manifest.slug, signal });
      const command = await shellCommandFor(manifest, scratch, context);
      command.args.push(...(options.app ? [`--app=${options.app}`] : []), ...rest);
      return { manifest, open: (until, onStart) => runShell(command, until, print, onStart) };
    }
    const prepared = await prepare(first);
    process.exitCode = options.watch
      ? await runWatched(prepared, async () => prepare(await read()), signal)
      : await prepared.open(signal);
  });
}

const print = (line: string, stream: 'stdout' | 'stderr') => process[stream].write(`${line}\n`);
