import fs from 'node:fs';
import path from 'node:path';
import { venvPython } from '../../interpreters/find/candidates.js';
import { isFile, namesIn } from '../../system/files.js';
import { removeTree } from '../../system/moving.js';
import { runCommand, taskOptions } from '../../system/run-command.js';
import { isRecord, openStore } from '../../system/store.js';
import type { TaskContext } from '../../system/task-context.js';
import { diagnose, installFailed, APP_PACKAGES } from '../failures.js';

export interface PythonEnvironment {
  python: string;
  /** What was installed into it, as `fill` returned it. */
  requirements: string[];
}

interface Pointer {
  name: string;
  requirements: string[];
}

const PREFIX = 'env-';

/** The environment that was last finished in `folder`, if its Python is still there. */
export function currentEnvironment(folder: string): PythonEnvironment | undefined {
  const pointer = pointerIn(folder).read();
  const python = pointer && venvPython(path.join(folder, pointer.name));
  return python && isFile(python) ? { python, requirements: pointer.requirements } : undefined;
}

export interface NewEnvironment {
  /** The caller locks it. */
  folder: string;
  base: string;
  env: NodeJS.ProcessEnv;
  /** Package folders that it sees after its own. */
  inherited: string[];
}

/**
 * Makes an environment beside the current one, and has `fill` install into it. Only then does it
 * become the current one, so a failure or a kill costs nothing that worked.
 */
export async function replaceEnvironment(
  { folder, base, env, inherited }: NewEnvironment,
  context: TaskContext,
  fill: (python: string) => Promise<string[]>,
): Promise<PythonEnvironment> {
  const { resources } = context.folders;
  await sweep(folder);
  fs.mkdirSync(folder, { recursive: true });
  const fresh = fs.mkdtempSync(path.join(folder, PREFIX));
  try {
    const args = [path.join(resources, 'make-environment.py'), fresh, ...inherited];
    const { code, output } = await runCommand(base, args, { ...taskOptions(context), env });
    if (code !== 0) throw installFailed('python', APP_PACKAGES, diagnose(output), output);
    const python = venvPython(fresh);
    const requirements = await fill(python);
    if (!pointerIn(folder).write({ name: path.basename(fresh), requirements })) {
      throw installFailed('python', APP_PACKAGES, { kind: 'disk-full' }, folder);
    }
    return { python, requirements };
  } finally {
    await sweep(folder);
  }
}

async function sweep(folder: string): Promise<void> {
  const current = pointerIn(folder).read()?.name;
  for (const name of namesIn(folder)) {
    // Windows cannot remove an environment that is in use. A later sweep will.
    if (name.startsWith(PREFIX) && name !== current)
      await removeTree(path.join(folder, name)).catch(() => {});
  }
}

const isPointer = (value: unknown): value is Pointer =>
  isRecord(value) && typeof value.name === 'string' && Array.isArray(value.requirements);

const pointerIn = (folder: string) => openStore(path.join(folder, 'current.json'), 1, isPointer);
