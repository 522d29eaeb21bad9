import fs from 'node:fs';
import path from 'node:path';
import { unique } from '../../../../system/lists.js';
import { runCommand, taskOptions } from '../../../../system/run-command.js';
import { withScratch } from '../../../../system/scratch.js';
import type { TaskContext } from '../../../../system/task-context.js';
import { PRUNED_LANGUAGES } from './app-uses.js';
import type { Prunable, Pruning } from './prune.js';

const PATIENCE_MS = 120_000;

/**
 * Loads what the app loads, in the pruned bundle. If something fails that loads once all is put
 * back, the bundle stays whole. Gives whether it is still pruned.
 */
export async function checkPruning(
  { language, code, dependencies }: Prunable,
  pruning: Pruning,
  { executable, env }: { executable: string; env: NodeJS.ProcessEnv },
  context: TaskContext,
): Promise<boolean> {
  const { toLoad, loadScript } = PRUNED_LANGUAGES[language];
  const { resources } = context.folders;
  const failing = (names: string[]) =>
    withScratch(resources, async (cwd) => {
      fs.writeFileSync(path.join(cwd, 'names'), names.map((name) => `${name}\n`).join(''));
      const options = { ...taskOptions(context), env, cwd, timeoutMs: PATIENCE_MS };
      const script = path.join(resources, loadScript);
      const { stdout, timedOut } = await runCommand(executable, [script], options);
      const lines = stdout.split(/\r?\n/);
      return timedOut ? [] : names.filter((name) => !lines.includes(`fine: ${name}`));
    });

  const names = unique(toLoad(code, dependencies));
  const failed = await failing(names);
  if (failed.length === 0) return true;
  await pruning.undo();
  const failingAnyway = await failing(names);
  const broken = failed.filter((name) => !failingAnyway.includes(name));
  if (broken.length === 0) await pruning.apply(context.signal);
  else {
    context.log.warn(
      `The bundle is not pruned, as ${broken.join(', ')} would no longer load. Set dependencies.${language}.prune to false to skip the attempt.`,
    );
  }
  return broken.length === 0;
}
