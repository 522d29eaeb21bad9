import path from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { ARCHITECTURES, PLATFORMS, TARGETS } from '../config/keys/app.js';
import type { Strategy } from '../config/manifest.js';
import { type Arch, type Platform, type Target } from '../packaging/build.js';
import type { AppChoice } from '../project/app-choice.js';
import { messageOf } from '../system/failure.js';
import { isFile } from '../system/files.js';
import { tellCaller } from './caller.js';
import { commandContext } from './command-context.js';
import { installation } from './installation.js';
import { interruptibly } from './interruption.js';
import { allOption, entryOption, strategyOption } from './options.js';

interface Options extends AppChoice {
  strategy?: Strategy;
  target?: Target[];
  platform?: Platform[];
  arch?: Arch[];
  electronDist?: string;
  name?: string;
  type?: string;
  icon?: string;
  sign?: boolean;
  updateKey?: string[];
  overwrite: boolean;
  json?: boolean;
}

export function registerExport(program: Command): void {
  program
    .command('export')
    .description('build what gets shipped: a folder, an archive, a package or an installer')
    .argument('<dir>', 'the folder of the app or suite')
    .argument('<out>', 'a new or empty folder, or one that an earlier export made')
    .addOption(strategyOption())
    .addOption(entryOption())
    .addOption(allOption())
    .addOption(repeatable('--target <target>', 'what to build', TARGETS))
    .addOption(repeatable('--platform <platform>', 'the system to build for', PLATFORMS))
    .addOption(repeatable('--arch <arch>', 'the processor to build for', ARCHITECTURES))
    .option(
      '--electron-dist <dir>',
      'ship this unpacked Electron, in place of the official download',
    )
    .option('--name <name>', "the app's name, and its slug unless app.slug is set")
    .option('--type <type>', "the app's language: r-shiny or py-shiny")
    .option('--icon <file>', "the app's icon", existingFile)
    .option('--sign', 'sign the builds')
    .option('--no-sign', 'do not sign them, whatever the config says')
    .option(
      '--update-key <file>',
      'a private key that signs the update feed; may be repeated',
      (file: string, earlier?: string[]) => [...(earlier ?? []), file],
    )
    .option('--no-overwrite', 'refuse to replace an earlier export')
    .option('--json', 'print the result as JSON')
    .action((dir: string, out: string, options: Options) =>
      interruptibly((signal) => runExport(dir, out, options, signal)),
    );
}

async function runExport(dir: string, out: string, options: Options, signal: AbortSignal) {
  const { target: targets, platform: platforms, arch: architectures, json, ...rest } = options;
  const { name, type, icon, sign, updateKey: updateKeys, ...others } = rest;
  const request = {
    ...others,
    overrides: { 'app.name': name, 'build.type': type, icon, 'signing.sign': sign?.toString() },
    dir,
    out,
    targets,
    platforms,
    architectures,
    updateKeys,
    shell: installation.shell,
  };
  const printJson = (result: object) => console.log(JSON.stringify(result, null, 2));
  const { exportApp } = await import('../packaging/export-app.js');
  try {
    const result = await exportApp({ ...request, context: commandContext({ signal }) });
    tellCaller({ result: { ok: true, ...result } });
    if (json) printJson({ ok: true, ...result });
    else for (const { target, path } of result.artifacts) console.log(`${target.padEnd(9)}${path}`);
  } catch (error) {
    if (signal.aborted) console.error(`The export was stopped, and ${out} is as it was.`);
    if (json) printJson({ ok: false, artifacts: [], error: messageOf(error) });
    throw error;
  }
}

function existingFile(typed: string): string {
  if (isFile(typed)) return path.resolve(typed);
  throw new InvalidArgumentError('There is no such file.');
}

function repeatable(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, `${description}; may be repeated`)
    .choices(choices)
    .argParser((value: string, earlier: string[] | undefined) => {
      if (choices.includes(value.toLowerCase())) return [...(earlier ?? []), value.toLowerCase()];
      throw new InvalidArgumentError(`Allowed choices are ${choices.join(', ')}.`);
    });
}
