import type { Command } from 'commander';
import { messageOf } from '../system/failure.js';
import { tellCaller } from './caller.js';
import { interruptibly } from './interruption.js';
import { allOption, entryOption, strategyOption } from './options.js';
import { verifyApps, type AppResult, type VerifyOptions } from './verify-apps.js';

type Options = VerifyOptions & { json?: boolean };

export function registerVerify(program: Command): void {
  program
    .command('verify')
    .description('start each app unattended, and check that the outputs on each tab render')
    .argument('<target>', 'the folder of an app or suite, or an exported program')
    .addOption(strategyOption())
    .addOption(entryOption())
    .addOption(allOption())
    .option('--app <id>', "only this one of a suite's apps")
    .option('--screenshot <file>', 'save a PNG of each app')
    .option('--json', 'print the result as JSON')
    .action((target: string, options: Options) =>
      interruptibly((signal) => verify(target, options, signal)),
    );
}

async function verify(target: string, options: Options, signal: AbortSignal): Promise<void> {
  const apps: AppResult[] = [];
  const printJson = (ok: boolean, error?: string) =>
    options.json && console.log(JSON.stringify({ ok, apps, error }, null, 2));
  try {
    await verifyApps(target, options, signal, (result, screenshot) => {
      apps.push(result);
      if (options.json) return;
      if (result.ok) console.log(`ok      ${result.id} (${result.ms} ms)`);
      else console.log(`FAILED  ${result.id}: ${result.error}`);
      for (const warning of result.warnings ?? []) console.log(`        Warning: ${warning}`);
      if (screenshot) console.log(`        Screenshot: ${screenshot}`);
    });
  } catch (error) {
    printJson(false, messageOf(error));
    throw error;
  }
  const ok = apps.every((result) => result.ok);
  printJson(ok);
  tellCaller({ result: { ok, apps } });
  process.exitCode = ok ? 0 : 1;
}
