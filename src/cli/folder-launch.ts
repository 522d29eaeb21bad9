import fs from 'node:fs';
import path from 'node:path';
import { renderQuarto } from '../backends/documents/quarto.js';
import { loadApps } from '../backends/load-apps.js';
import { stageApps } from '../backends/stage-apps.js';
import type { Manifest, Strategy } from '../config/manifest.js';
import { formatProblem } from '../config/problem.js';
import type { AppChoice } from '../project/app-choice.js';
import { asArgument } from '../project/locate-app.js';
import type { TaskContext } from '../system/task-context.js';
import { obtainElectron } from './electron/obtain.js';
import { runnableElectron } from './electron/runnable.js';
import { installation } from './installation.js';
import type { ShellCommand } from './shell-process.js';

export interface FolderOptions extends AppChoice {
  /** The command that advice repeats. */
  verb?: string;
  strategy?: Strategy;
  app?: string;
}

/** Reads an author's folder for `run` or `verify`. Warnings and notes are printed; errors throw. */
export async function readFolder(
  dir: string,
  options: FolderOptions,
  print = console.error,
): Promise<Manifest> {
  const { problems, notes, manifest } = await loadApps(dir, {
    purpose: 'run',
    strategy: options.strategy,
    entry: options.entry,
    all: options.all,
    command: `shinydesk ${options.verb ?? 'verify'} ${asArgument(dir)}`,
  });
  const lines = (severity: string) =>
    problems.filter((problem) => problem.severity === severity).map(formatProblem);
  for (const line of [...lines('warning'), ...notes]) print(line);
  if (!manifest) throw new Error(`${dir} cannot be opened.\n${lines('error').join('\n')}`);
  const ids = manifest.apps.map(({ id }) => id);
  if (options.app !== undefined && !ids.includes(options.app)) throw unknownApp(options.app, ids);
  return manifest;
}

export const unknownApp = (id: string, ids: string[]): Error =>
  new Error(`There is no app with the id "${id}". Give --app one of: ${ids.join(', ')}.`);

/** The command that opens a manifest in the prebuilt shell. The manifest is written to `scratch`. */
export async function shellCommandFor(
  manifest: Manifest,
  scratch: string,
  context: TaskContext,
): Promise<ShellCommand> {
  const executable = runnableElectron((await obtainElectron(context)).dir, context);
  const { platform, arch } = process;
  const file = path.join(scratch, 'manifest.json');
  const rendered = await renderQuarto(manifest, context);
  fs.writeFileSync(file, JSON.stringify(await stageApps(rendered, { platform, arch }, context)));
  return {
    executable,
    args: [installation.shell],
    env: { ...context.env, SHINYDESK_MANIFEST: file },
  };
}
