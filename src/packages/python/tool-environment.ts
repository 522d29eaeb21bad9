import path from 'node:path';
import { runtimeEnv } from '../../interpreters/environment.js';
import { firstCandidate } from '../../interpreters/find/candidates.js';
import { noInterpreter } from '../../interpreters/find/failures.js';
import { probeCandidate, findInterpreters } from '../../interpreters/find/find.js';
import { isBroken, type Interpreter } from '../../interpreters/find/probe.js';
import { withCacheLock } from '../../system/cache.js';
import type { TaskContext } from '../../system/task-context.js';
import { satisfies } from '../../system/versions.js';
import { currentEnvironment, replaceEnvironment } from './environment.js';
import { runPythonInstaller } from './installer.js';
import { pipSettings } from './pip-settings.js';

const CURRENT_PYTHON = '>=3.10';

/** A Python that has a tool of ours, such as shinylive, in a private environment in the cache. */
export async function ensurePythonTool(
  name: string,
  requirements: string[],
  context: TaskContext,
): Promise<{ python: string }> {
  const folder = path.join(context.folders.cache, 'tools', `python-${name}`);
  const ready = () => {
    const current = currentEnvironment(folder);
    return current?.requirements.join('\n') === requirements.join('\n') ? current : undefined;
  };
  const make = async (locked: TaskContext) => {
    const { executable } = await basePython(locked);
    const env = runtimeEnv({ language: 'python', executable, privateEnv: {} }, locked);
    const fresh = { folder, base: executable, env, inherited: [] };
    return replaceEnvironment(fresh, locked, async (python) => {
      const settings = pipSettings(locked.env);
      await runPythonInstaller({ python, env, settings, requirements }, locked);
      return requirements;
    });
  };
  const entry = { path: folder, label: name };
  const { python } =
    ready() ?? (await withCacheLock(entry, context, async (locked) => ready() ?? make(locked)));
  return { python };
}

/** Any Python of the author's, a current one if there is a choice. */
export async function basePython(context: TaskContext): Promise<Interpreter> {
  const isCurrent = ({ version }: Interpreter) => satisfies(version, CURRENT_PYTHON);
  const first = firstCandidate('python', context.env, []);
  const nearest = first && (await probeCandidate('python', first, {}, context));
  if (nearest && !isBroken(nearest) && isCurrent(nearest)) return nearest;
  const { usable, broken } = await findInterpreters('python', context);
  const found = usable.find(isCurrent) ?? usable[0];
  if (found) return found;
  throw noInterpreter('python', CURRENT_PYTHON, { usable, broken, tooOld: [] });
}
