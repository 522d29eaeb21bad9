import type { Command } from 'commander';
import { withScratch } from '../system/scratch.js';
import { commandContext } from './command-context.js';
import { hasDisplay } from './display.js';
import { readFolder, shellCommandFor, type FolderOptions } from './folder-launch.js';
import { installation } from './installation.js';
import { interruptibly } from './interruption.js';
import { allOption, entryOption, strategyOption } from './options.js';
import { runShell } from './shell-process.js';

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
    .action((dir: string, rest: string[], options: FolderOptions, command: Command) => {
      if (rest.length > 0 && !process.argv.includes('--')) {
        command.error(`error: run takes one folder. Put arguments for Electron after --.`);
      }
      return interruptibly((signal) => run(dir, rest, options, signal));
    });
}

async function run(dir: string, rest: string[], options: FolderOptions, signal: AbortSignal) {
  const manifest = await readFolder(dir, { ...options, verb: 'run' });
  if (!hasDisplay()) {
    throw new Error(`There is no display to open a window on. Try: shinydesk verify ${dir}`);
  }
  const context = commandContext({ slug: manifest.slug, signal });
  await withScratch(installation.resources, async (scratch) => {
    const command = await shellCommandFor(manifest, scratch, context);
    command.args.push(...(options.app ? [`--app=${options.app}`] : []), ...rest);
    process.exitCode = await runShell(command, signal, (line, stream) => {
      process[stream].write(`${line}\n`);
    });
  });
}
