import fs from 'node:fs';
import path from 'node:path';
import {
  REPORT_PREFIX,
  VERIFY_VARIABLE,
  type VerifyReport,
  type VerifyRequest,
} from '../shared/verification.js';
import { OutputTail } from '../system/output-tail.js';
import { withScratch } from '../system/scratch.js';
import { commandContext } from './command-context.js';
import { hasDisplay, startVirtualDisplay } from './display.js';
import { exportedExecutable, withEmptyHome } from './exported-program.js';
import { readFolder, shellCommandFor, unknownApp, type FolderOptions } from './folder-launch.js';
import { installation } from './installation.js';
import { runShell, type ShellCommand } from './shell-process.js';
import { sourceWritesWarning } from './source-writes.js';

export type VerifyOptions = FolderOptions & { screenshot?: string };

export type AppResult = NonNullable<VerifyReport['result']>;

// An exported app encrypts its cookies. In an empty home, the system would ask for a new keychain.
const NO_KEYCHAIN = ['--use-mock-keychain', '--password-store=basic'];

/** Starts each app in a launch of its own, and hands over each result as it comes. */
export function verifyApps(
  target: string,
  options: VerifyOptions,
  signal: AbortSignal,
  onResult: (result: AppResult, screenshot?: string) => void,
): Promise<void> {
  return withScratch(installation.resources, async (scratch) => {
    const command = await commandFor(target, options, scratch, signal);
    const display = hasDisplay() ? undefined : await startVirtualDisplay(installation.resources);
    Object.assign(command.env, display?.env);
    const request = { profile: path.join(scratch, 'profile'), screenshot: !!options.screenshot };
    try {
      // Only an exported program itself knows its apps, so the first launch names the rest.
      const first = await launchOnce(command, request, options.app, signal);
      if (!first.result) throw unknownApp(options.app ?? '', first.appIds);
      const handOver = ({ result, screenshot }: VerifyReport, isFirst: boolean) =>
        result && onResult(result, save(screenshot, options.screenshot, isFirst ? '' : result.id));
      handOver(first, true);
      for (const id of options.app === undefined ? first.appIds.slice(1) : []) {
        handOver(await launchOnce(command, request, id, signal), false);
      }
    } finally {
      await display?.close();
    }
  });
}

async function commandFor(
  target: string,
  options: VerifyOptions,
  scratch: string,
  signal: AbortSignal,
): Promise<ShellCommand> {
  const executable = exportedExecutable(target);
  if (!executable) {
    const manifest = await readFolder(target, options);
    return shellCommandFor(manifest, scratch, commandContext({ slug: manifest.slug, signal }));
  }
  if (options.strategy) {
    throw new Error(`${target} was exported with its strategy fixed. Leave out --strategy.`);
  }
  const home = path.join(scratch, 'home');
  fs.mkdirSync(home);
  return { executable, args: NO_KEYCHAIN, env: withEmptyHome(process.env, home) };
}

async function launchOnce(
  command: ShellCommand,
  request: VerifyRequest,
  id: string | undefined,
  signal: AbortSignal,
): Promise<VerifyReport> {
  const args = [...command.args, ...(id === undefined ? [] : [`--app=${id}`])];
  const env = { ...command.env, [VERIFY_VARIABLE]: JSON.stringify(request) };
  const output = new OutputTail();
  let report: VerifyReport | undefined;
  // Rounded up, or the screenshot of the app before could count as this one's write.
  const startedAt = Date.now() + 1;
  const code = await runShell({ ...command, args, env }, signal, (line) => {
    if (!line.startsWith(REPORT_PREFIX)) return output.push(`${line}\n`);
    report = JSON.parse(line.slice(REPORT_PREFIX.length)) as VerifyReport;
  });
  signal.throwIfAborted();
  const warning = report?.sourceFolder && sourceWritesWarning(report.sourceFolder, startedAt);
  if (warning && report?.result) (report.result.warnings ??= []).push(warning);
  if (report) return report;
  const error = `The program ended with code ${code} and no report.\n${output.toString()}`.trim();
  const name = id ?? path.basename(command.executable);
  return { appIds: [name], result: { id: name, ok: false, ms: 0, error } };
}

/** The first app's picture gets the name asked for, and each further one its id added. */
function save(png: string | undefined, file: string | undefined, suffix: string) {
  if (!png || !file) return undefined;
  const { dir, name, ext } = path.parse(path.resolve(file));
  const saved = path.join(dir, `${name}${suffix && `-${suffix}`}${ext}`);
  fs.mkdirSync(dir, { recursive: true });
  fs.writeFileSync(saved, png, 'base64');
  return saved;
}
