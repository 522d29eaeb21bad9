import type { PythonPackage } from '../config/dependencies.js';
import { runtimeEnv } from '../interpreters/environment.js';
import { isBroken, probeInterpreter, type Interpreter } from '../interpreters/find/probe.js';
import { LANGUAGE_NAME, type Language } from '../shared/states.js';
import { failureError } from '../system/failure.js';
import type { TaskContext } from '../system/task-context.js';

interface PrivateRuntime {
  language: Language;
  executable: string;
  env?: Record<string, string>;
  libraries?: string[];
  packages?: PythonPackage[];
}

/** Asks a downloaded runtime about itself, kept apart from the user's libraries. */
export async function probePrivate(
  { language, executable, env: privateEnv = {}, libraries, packages }: PrivateRuntime,
  context: TaskContext,
): Promise<Interpreter> {
  const env = runtimeEnv({ language, executable, libraries, privateEnv }, context);
  const candidate = { executable, origin: 'origin.app-environment' } as const;
  const found = await probeInterpreter(language, candidate, { env, packages }, context);
  if (!isBroken(found)) return found;
  throw failureError('downloaded-runtime-broken', {
    language: LANGUAGE_NAME[language],
    advice: 'advice.downloaded-runtime-broken',
    log: `${executable}\n${found.problem}`,
  });
}
