import fs from 'node:fs';
import path from 'node:path';
import { isThisMachine } from '../../../interpreters/download/provider.js';
import { runCommand, taskOptions } from '../../../system/run-command.js';
import { withScratch } from '../../../system/scratch.js';
import type { TaskContext } from '../../../system/task-context.js';
import { interpreterIn, type Bundle } from './stage.js';

const PATIENCE_MS = 120_000;

/** Adds the style sheets of an R app's themes to its bundle. A failure costs only a launch's time. */
export async function compileThemes(
  bundle: Bundle,
  { dir, appDir }: { dir: string; appDir: string },
  context: TaskContext,
): Promise<void> {
  const { language, code, machine } = bundle;
  const hasTheme = code.some((text) => text.includes('bs_theme'));
  if (language !== 'r' || !hasTheme || !isThisMachine(machine)) return;
  context.report({ detail: "Compiling the app's theme" });
  const { executable, env } = await interpreterIn(bundle, dir, context);
  const { resources } = context.folders;
  await withScratch(resources, async (cwd) => {
    // A theme may use a colour that another file defines.
    const isThemed = (text: string) => Number(text.includes('bs_theme'));
    for (const [i, text] of code.toSorted((a, b) => isThemed(a) - isThemed(b)).entries()) {
      fs.writeFileSync(path.join(cwd, String(i).padStart(6, '0')), text, 'latin1');
    }
    const scripts = path.join(resources, 'launch', 'r');
    const args = [path.join(resources, 'compile-themes.R'), scripts, cwd, appDir];
    const options = { ...taskOptions(context), env, timeoutMs: PATIENCE_MS, privateTemp: true };
    context.log.debug((await runCommand(executable, args, options)).output);
  });
}
