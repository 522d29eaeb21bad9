import { Command } from 'commander';
import { registerCommands } from '../../src/cli/commands.js';
import { code, table } from './markdown.js';
import { VARIABLES } from './variables.js';

const RESULTS: [string, string][] = [
  [
    'check',
    "`ok`; up to 200 `problems`, each `{severity, file, line?, message}`; `config`, with every key and its default; and `apps`, each `{id, type, strategy, packages, packageDetails}`. The strategy is the one that `export` would take. A package's details are `{name, version, foundIn, optional}`, where `foundIn` is `{file, line?}`, or null if no file names it.",
  ],
  [
    'verify',
    '`ok`, and `apps`, each `{id, ok, ms, error?, warnings?}`. `ms` is the time from the start to the first complete view. If nothing could be started, `apps` is empty and `error` says why.',
  ],
  [
    'export',
    '`ok`; `artifacts`, each `{target, path}`; and `leftOut`, each `{path, reason}`. For the target `dir`, the path is the program. `sizes` has the installed bytes of each build, as `{platform, arch, total, electron, app, bundles}`. Each of `bundles` is `{language, runtime, packages, pruned}`, and `app` and `packages` are `{bytes, largest}`. After a failure, `error` says why.',
  ],
  ['keygen', '`file`, which holds the private key, and `publicKey`.'],
  ['doctor', '`checks`, each `{name, ok, detail, remedy?}`.'],
  ['init', '`files`, which lists what was written. Only the R and Python functions give it.'],
];

export function commandsPage(): string {
  const program = new Command('shinydesk');
  registerCommands(program);
  const variables = Object.entries(VARIABLES).map(([heading, entries]) => {
    const rows = entries.map(([names, effect]) => [names.map(code).join(', '), effect]);
    return `## ${heading}\n\n${table(['Variable', 'Effect'], rows)}`;
  });
  return `<!-- Made from src/cli and scripts/reference by "npx tsx scripts/generate-reference.ts". Do not edit. -->

# Commands and variables

The exit code is 0 on success, 1 on a failure, 2 on wrong usage and 130 after Ctrl-C. \`doctor\` exits with 0 whatever it finds, since no app needs all that it looks for.

${program.commands.flatMap((command) => sectionsOf(command)).join('\n')}
## Results

With \`--json\`, a command prints only its result on standard output. The [R and Python functions](r-and-python.md) return the same.

${table(
  ['Command', 'The result holds'],
  RESULTS.map(([name, holds]) => [code(name), holds]),
)}
${variables.join('\n')}`;
}

function sectionsOf(command: Command, parent = ''): string[] {
  const name = parent + command.name();
  if (command.commands.length > 0)
    return command.commands.flatMap((sub) => sectionsOf(sub, `${name} `));
  const rows = [
    ...command.registeredArguments.map((argument) => [
      code(argument.name()),
      sentence(argument.description),
    ]),
    ...command.options.map(({ flags, description, argChoices }) => [
      code(flags),
      sentence(description) + (argChoices ? ` It takes ${argChoices.map(code).join(', ')}.` : ''),
    ]),
  ];
  const usage = code(`shinydesk ${name} ${command.usage()}`);
  const details = rows.length > 0 ? `\n${usage}\n\n${table(['Argument', 'Meaning'], rows)}` : '';
  return [`## ${name}\n\n${sentence(command.description())}\n${details}`];
}

const sentence = (text: string) =>
  text.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, '.');
