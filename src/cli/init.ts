import type { Command } from 'commander';
import { tellCaller } from './caller.js';

export function registerInit(program: Command): void {
  program
    .command('init')
    .description('write a starter config; no file is ever overwritten')
    .argument('[dir]', 'the folder of the app or suite', '.')
    .option(
      '--workflow',
      'also write a GitHub Actions workflow that builds on Linux, Windows and macOS',
    )
    .option(
      '--messages <language>',
      'also write the words of the window, to translate into a language such as de or pt-BR',
    )
    .action(async (dir: string, options: { workflow?: boolean; messages?: string }) => {
      const { initProject } = await import('./init/init-project.js');
      const files = await initProject(dir, options, (line) => console.log(line));
      tellCaller({ result: { files } });
    });
}
