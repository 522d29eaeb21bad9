import path from 'node:path';
import { FailureError } from '../../system/failure.js';
import type { TaskContext } from '../context.js';
import { withCacheLock } from '../download/cache.js';
import { firstCandidate } from '../find/candidates.js';
import { runtimeBroken, runtimeMissing } from '../find/failures.js';
import { ask, findInterpreters } from '../find/index.js';
import { isBroken, type Interpreter } from '../find/probe.js';
import { satisfies } from '../find/versions.js';
import { runtimeEnv } from '../runtime-env.js';
import { pipSettings } from './pip-settings.js';
import { currentEnvironment, replaceEnvironment } from './python-environment.js';
import { runPythonInstaller } from './python-installer.js';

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
    const env = runtimeEnv(
      { language: 'python', executable, libraries: [], privateEnv: {} },
      locked,
    );
    return replaceEnvironment(
      { folder, base: executable, env, inherited: [] },
      locked,
      async (python) => {
        await runPythonInstaller(
          { python, env, settings: pipSettings(locked.env), requirements },
          locked,
        );
        return requirements;
      },
    );
  };
  const { python } =
    ready() ??
    (await withCacheLock(
      { path: folder, label: name },
      context,
      async (locked) => ready() ?? make(locked),
    ));
  return { python };
}

async function basePython(context: TaskContext): Promise<Interpreter> {
  const isCurrent = ({ version }: Interpreter) => satisfies(version, CURRENT_PYTHON);
  const first = firstCandidate('python', context.env, []);
  const nearest = first && (await ask('python', first, {}, context));
  if (nearest && !isBroken(nearest) && isCurrent(nearest)) return nearest;
  const { usable, broken } = await findInterpreters('python', context);
  const found = usable.find(isCurrent) ?? usable[0];
  if (found) return found;
  throw new FailureError(
    broken.length > 0
      ? runtimeBroken('python', process.platform, broken)
      : runtimeMissing('python', process.platform),
  );
}
