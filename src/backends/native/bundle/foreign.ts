import path from 'node:path';
import { bundleLayout, runtimeLabel } from '../../../interpreters/download/layout.js';
import { ownArchiveOf } from '../../../interpreters/download/pin.js';
import { describeSystem } from '../../../interpreters/download/provider.js';
import { quietly } from '../../../packages/fetch-file.js';
import { fillForeignPython } from '../../../packages/foreign/python.js';
import { checkForeignR, fillForeignR } from '../../../packages/foreign/r.js';
import { foreignRuntime, standardLibrary } from '../../../packages/foreign/runtime.js';
import { standInFor } from '../../../packages/foreign/stand-in.js';
import { runCommand, taskOptions } from '../../../system/run-command.js';
import type { TaskContext } from '../../../system/task-context.js';
import { ToolError } from '../../../system/tool-error.js';
import { minorVersion } from '../../../system/versions.js';
import { compileBytecode } from './bytecode.js';
import type { Bundle } from './stage.js';

function runtimeOf({ language, source, config, machine }: Bundle, context: TaskContext) {
  const isOwnArchive = !!ownArchiveOf(config, language, machine);
  return foreignRuntime({ language, source, isOwnArchive }, machine, context);
}

/** Throws, with their names, if some packages cannot be had for the bundle's machine. */
export async function checkForeignBundle(bundle: Bundle, context: TaskContext): Promise<void> {
  const runtime = await runtimeOf(bundle, context);
  context.report({ detail: `Looking for the packages for ${describeSystem(bundle.machine)}` });
  if (bundle.language === 'r') return checkForeignR(runtime, bundle, context);
  await fillForeignPython(runtime, bundle, await standInFor(runtime, context), quietly(context));
}

/** Adds the packages to a copied runtime, which is never run. */
export async function fillForeignBundle(bundle: Bundle, dir: string, context: TaskContext) {
  const runtime = await runtimeOf(bundle, context);
  const needs = { ...bundle, destination: bundleLayout(dir).library };
  if (bundle.language === 'r') {
    return fillForeignR(runtime, needs, () => standInFor(runtime, context), context);
  }
  await fillForeignPython(runtime, needs, await standInFor(runtime, context), context);
}

/** Has a Python of this machine's do what a bundled one otherwise does for itself. */
export async function finishForeignPython(bundle: Bundle, dir: string, context: TaskContext) {
  const runtime = await runtimeOf(bundle, context);
  const layout = bundleLayout(dir);
  const { interpreter, env } = await standInFor(runtime, context);
  const series = minorVersion(runtime.version);
  // Bytecode is the same on each machine, but not in each minor version.
  if (minorVersion(interpreter.version) === series) {
    await compileBytecode(dir, { executable: interpreter.executable, env }, context);
  } else {
    context.log.warn(
      `The app will start more slowly, since only Python ${series} can compile its bytecode. Install that Python here, and export again.`,
    );
  }
  const script = path.join(context.folders.resources, 'finish-bundle.py');
  const args = [script, layout.library, layout.runtime, standardLibrary(layout.runtime, series)];
  const { code, output } = await runCommand(interpreter.executable, args, {
    ...taskOptions(context),
    env,
  });
  if (code === 0) return;
  throw new ToolError(
    `The bundled ${runtimeLabel('python', series)} could not be finished.`,
    output,
  );
}
