import type { Command } from 'commander';
import { tellCaller } from './caller.js';
import { commandContext } from './command-context.js';
import type { Finding } from './doctor/finding.js';
import { interruptibly } from './interruption.js';

export function registerDoctor(program: Command): void {
  program
    .command('doctor')
    .description('report what this machine has, with a remedy for each lack')
    .option('--json', 'print the result as JSON')
    .action((options: { json?: boolean }) =>
      interruptibly(async (signal) => {
        const { examineMachine } = await import('./doctor/examine.js');
        const checks = await examineMachine(commandContext({ signal, print() {} }));
        console.log(options.json ? JSON.stringify({ checks }, null, 2) : describe(checks));
        tellCaller({ result: { checks } });
      }),
    );
}

function describe(checks: Finding[]): string {
  const width = Math.max(...checks.map(({ name }) => name.length)) + 2;
  const lines = checks.map(({ name, ok, detail, remedy }) => {
    const start = (ok ? 'ok' : 'lack').padEnd(6) + name.padEnd(width);
    const text = remedy ? `${detail}\n${remedy}` : detail;
    return start + text.replaceAll('\n', `\n${' '.repeat(start.length)}`);
  });
  const summary = checks.every(({ ok }) => ok)
    ? 'Nothing is lacking.'
    : 'A lack matters only for the language, strategy or target that needs it.';
  return [...lines, '', summary].join('\n');
}
