import fs from 'node:fs';
import path from 'node:path';
import type { Dependencies } from '../../../config/dependencies.js';
import type { Config } from '../../../config/schema.js';
import {
  bundleLayout,
  rHome,
  runtimeLabel,
  type DownloadSource,
} from '../../../interpreters/download/layout.js';
import { obtainRuntime } from '../../../interpreters/download/obtain.js';
import { isThisMachine, type SystemAndArch } from '../../../interpreters/download/provider.js';
import { runtimeEnv } from '../../../interpreters/environment.js';
import { installInto } from '../../../packages/install-bundle.js';
import { obtainPandoc } from '../../../packages/pandoc.js';
import type { Language } from '../../../shared/states.js';
import { runCommand } from '../../../system/run-command.js';
import type { TaskContext } from '../../../system/task-context.js';
import { ToolError } from '../../../system/tool-error.js';
import { fillForeignBundle } from './foreign.js';
import { pruneR } from './prune-r.js';

/** All that goes into one bundled runtime. */
export interface Bundle {
  language: Language;
  source: DownloadSource;
  /** Of each app that runs on it. */
  dependencies: Dependencies[];
  config: Config;
  root: string;
  slug: string;
  machine: SystemAndArch;
}

/** Fills `dir` with a runtime, its packages and pandoc. Nothing in it depends on where it is. */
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
  if (language === 'r' && config.dependencies.r.prune) {
    await pruneR(rHome(layout.runtime), layout.library);
  }
  if (canRun) await finishOwnBundle(bundle, dir, context);
}

const copiedRuntime = ({ language, source }: Bundle, dir: string, context: TaskContext) =>
  obtainRuntime(language, { ...source, kind: 'bundled', dir }, context);

async function fillOwnBundle(bundle: Bundle, dir: string, context: TaskContext) {
  const runtime = await copiedRuntime(bundle, dir, context);
  await installInto({ ...bundle, ...runtime, destination: runtime.libraries[0]! }, context);
}

async function finishOwnBundle(bundle: Bundle, dir: string, context: TaskContext) {
  const { language, source, dependencies } = bundle;
  const label = runtimeLabel(language, source.version);
  const runtime = await copiedRuntime(bundle, dir, context);
  const { resources } = context.folders;
  const env = runtimeEnv({ ...runtime, language, privateEnv: runtime.env }, context);
  const run = async (name: string, script: string, args: string[]) => {
    const options = { resources, env, cwd: dir, signal: context.signal };
    const command = [path.join(resources, script), ...args];
    const { code, output, error } = await runCommand(runtime.executable, command, options);
    if (code === 0) return;
    const title = `${name} does not load in the bundled ${label}.`;
    const advice = 'The details name the cause. Mend it, then try again.';
    throw new ToolError(`${title} ${advice}`, error?.message ?? output);
  };

  if (language === 'python') return run('Shiny', 'finish-bundle.py', runtime.libraries);
  // A package may need what has just been pruned, so each is loaded once in a fresh R.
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
