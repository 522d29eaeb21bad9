import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { FailureError, messageOf } from '../system/failure.js';
import { ToolError } from '../system/tool-error.js';
import { tellCaller } from './caller.js';
import { registerCommands } from './commands.js';

const EXIT_USAGE = 2;

const program = new Command('shinydesk')
  .description('Turn an R or Python Shiny app into a desktop app.')
  .version(version)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();

registerCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    if (error.exitCode !== 0) tellCaller({ error: error.message.replace(/^error: /, '') });
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
  } else {
    const log = error instanceof FailureError && error.failure.log;
    const details = error instanceof ToolError ? error.output : log;
    const message = `${messageOf(error)}${details ? `\n\n${details}` : ''}`;
    if (!tellCaller({ error: message })) console.error(`error: ${message}`);
    process.exitCode = 1;
  }
}
