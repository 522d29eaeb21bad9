import fs from 'node:fs';
import path from 'node:path';
import type { Dependencies } from '../../../config/dependencies.js';
import type { Config } from '../../../config/schema.js';
import {
  bundleLayout,
  runtimeLabel,
  type DownloadSource,
} from '../../../interpreters/download/layout.js';
import { obtainRuntime } from '../../../interpreters/download/obtain.js';
import { isThisMachine, type SystemAndArch } from '../../../interpreters/download/provider.js';
import { runtimeEnv } from '../../../interpreters/environment.js';
import { installInto } from '../../../packages/install-bundle.js';
import { obtainPandoc } from '../../../packages/pandoc.js';
import { runCommand } from '../../../system/run-command.js';
import type { TaskContext } from '../../../system/task-context.js';
import { ToolError } from '../../../system/tool-error.js';
import { compileBytecode } from './bytecode.js';
import { fillForeignBundle, finishForeignPython } from './foreign.js';
import { checkPruning } from './prune/check.js';
import { planPruning, type Prunable, type Pruning } from './prune/prune.js';
import { KEPT_FOR } from './prune/rules.js';

/** All that goes into one bundled runtime. */
export interface Bundle extends Prunable {
  source: DownloadSource;
  config: Config;
  root: string;
  slug: string;
  machine: SystemAndArch;
}

/**
 * Fills `dir` with a runtime, its packages and pandoc. Nothing in it depends on where it is. Gives
 * the bytes that pruning saved.
 */
export async function stageBundle(bundle: Bundle, dir: string, context: TaskContext) {
  const { language, source, dependencies, config, machine } = bundle;
  const layout = bundleLayout(dir);
  const label = runtimeLabel(language, source.version);
  const cached = await obtainRuntime(language, source, context, machine.platform);
  context.report({ detail: `Copying ${label}` });
  await copyFolder(cached.home, layout.runtime, context);

  const canRun = isThisMachine(machine);
  await (canRun ? fillOwnBundle : fillForeignBundle)(bundle, dir, context);

  if (dependencies.some(({ pandoc }) => pandoc)) {
    const indexes = dependencies.find((list) => list.language === 'python');
    const program = await obtainPandoc({ ...machine, indexes }, context);
    await copyFolder(path.dirname(program), path.dirname(layout.pandoc), context);
  }

  context.report({ detail: `Finishing ${label}` });
  const pruning = config.dependencies[language].prune ? planPruning(bundle, dir) : undefined;
  for (const activity of pruning?.activities ?? []) {
    context.report({ detail: KEPT_FOR[activity] });
  }
  await pruning?.apply(context.signal);
  if (canRun) await finishOwnBundle(bundle, dir, pruning, context);
  else if (language === 'python') await finishForeignPython(bundle, dir, context);
  return (await pruning?.finish()) ?? 0;
}

const copiedRuntime = ({ language, source }: Bundle, dir: string, context: TaskContext) =>
  obtainRuntime(language, { ...source, kind: 'bundled', dir }, context);

/** The runtime in `dir`, with the whole environment that it runs in. */
export async function interpreterIn(bundle: Bundle, dir: string, context: TaskContext) {
  const runtime = await copiedRuntime(bundle, dir, context);
  const { language } = bundle;
  return {
    ...runtime,
    env: runtimeEnv({ ...runtime, language, privateEnv: runtime.env }, context),
  };
}

async function fillOwnBundle(bundle: Bundle, dir: string, context: TaskContext) {
  const runtime = await copiedRuntime(bundle, dir, context);
  await installInto({ ...bundle, ...runtime, destination: runtime.libraries[0]! }, context);
}

async function finishOwnBundle(
  bundle: Bundle,
  dir: string,
  pruning: Pruning | undefined,
  context: TaskContext,
) {
  const { language, source, dependencies } = bundle;
  const label = runtimeLabel(language, source.version);
  const interpreter = await interpreterIn(bundle, dir, context);
  const { executable, env, libraries } = interpreter;
  const { resources } = context.folders;
  const run = async (name: string, script: string, args: string[]) => {
    const options = { resources, env, cwd: dir, signal: context.signal };
    const command = [path.join(resources, script), ...args];
    const { code, output, error } = await runCommand(executable, command, options);
    if (code === 0) return;
    const title = `${name} does not load in the bundled ${label}.`;
    const advice = 'The details name the cause. Mend it, then try again.';
    throw new ToolError(`${title} ${advice}`, error?.message ?? output);
  };

  const compile = async () => {
    if (language === 'python') await compileBytecode(dir, interpreter, context);
  };
  await compile();
  if (pruning && !(await checkPruning(bundle, pruning, interpreter, context))) await compile();

  if (language === 'python') return run('Shiny', 'finish-bundle.py', libraries);
  for (const name of new Set(['shiny', ...localPackages(dependencies)])) {
    await run(name, 'load-package.R', [name]);
  }
}

const localPackages = (dependencies: Dependencies[]) =>
  dependencies
    .flatMap((list) => (list.language === 'r' ? list.packages : []))
    .filter(({ source }) => source?.kind === 'local')
    .map(({ name }) => name);

function copyFolder(from: string, to: string, { signal }: TaskContext): Promise<void> {
  return fs.promises.cp(from, to, {
    recursive: true,
    verbatimSymlinks: true,
    mode: fs.constants.COPYFILE_FICLONE,
    filter(file) {
      signal.throwIfAborted();
      // Left by the apps that ran this Python from the cache; it is compiled anew.
      return path.basename(file) !== '__pycache__';
    },
  });
}
