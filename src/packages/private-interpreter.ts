import type { PythonPackage } from '../config/dependencies.js';
import { runtimeEnv } from '../interpreters/environment.js';
import { isBroken, probeInterpreter, type Interpreter } from '../interpreters/find/probe.js';
import type { Language } from '../shared/states.js';
import { LANGUAGE_NAME } from '../shared/states.js';
import { FailureError } from '../system/failure.js';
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
  { language, executable, env: privateEnv = {}, libraries = [], packages }: PrivateRuntime,
  context: TaskContext,
): Promise<Interpreter> {
  const env = runtimeEnv({ language, executable, libraries, privateEnv }, context);
  const candidate = { executable, origin: 'Downloaded' };
  const found = await probeInterpreter(language, candidate, { env, packages }, context);
  if (!isBroken(found)) return found;
  throw new FailureError({
    kind: 'runtime-broken',
    title: `The ${LANGUAGE_NAME[language]} that was downloaded for this app does not start on this computer.`,
    advice:
      "The system may be too old for it, or a virus scanner may block it. Send the details to the app's author.",
    log: `${executable}\n${found.problem}`,
  });
}
