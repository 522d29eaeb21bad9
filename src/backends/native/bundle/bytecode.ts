import os from 'node:os';
import path from 'node:path';
import { bundleLayout } from '../../../interpreters/download/layout.js';
import { text } from '../../../shared/messages.js';
import { runCommand, taskOptions } from '../../../system/run-command.js';
import type { TaskContext } from '../../../system/task-context.js';
import { ToolError } from '../../../system/tool-error.js';

// A file's bytecode depends a little on what its process compiled before, so this number is fixed.
const SHARES = 6;

/** Compiles a bundle's modules, to the same bytes wherever and whenever it is done. */
export async function compileBytecode(
  dir: string,
  { executable, env }: { executable: string; env: NodeJS.ProcessEnv },
  context: TaskContext,
): Promise<void> {
  context.report({ detail: text('progress.compiling-packages') });
  const { runtime, library } = bundleLayout(dir);
  const script = path.join(context.folders.resources, 'compile-bytecode.py');
  // Under this prefix Python finds no bytecode, and so none that another share is just writing.
  const flags = ['-S', '-B', '-W', 'ignore', '-X', `pycache_prefix=${script}.none`];
  const own = { ...env, PYTHONHASHSEED: '0', PYTHONPATH: undefined };
  const shares = Array.from({ length: SHARES }, (_, share) => String(share)).values();
  const failures: string[] = [];
  async function work() {
    for (const share of shares) {
      const args = [...flags, script, share, String(SHARES), runtime, library];
      const result = await runCommand(executable, args, { ...taskOptions(context), env: own });
      if (result.code !== 0) failures.push(result.error?.message ?? result.output);
    }
  }
  // All end first, so that none still writes when a cancelled bundle is removed.
  const ends = await Promise.allSettled(Array.from({ length: os.availableParallelism() }, work));
  for (const end of ends) if (end.status === 'rejected') throw end.reason;
  if (failures.length > 0)
    throw new ToolError("Python's bytecode could not be made.", failures[0]!);
}
