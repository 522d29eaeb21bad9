import { obtainRuntime } from '../../interpreters/download/obtain.js';
import { resolvePin } from '../../interpreters/download/resolve-pin.js';
import { runtimeEnv } from '../../interpreters/environment.js';
import { noInterpreter } from '../../interpreters/find/failures.js';
import { findInterpreters } from '../../interpreters/find/find.js';
import type { Interpreter } from '../../interpreters/find/probe.js';
import { FailureError } from '../../system/failure.js';
import type { TaskContext } from '../../system/task-context.js';
import { minorVersion } from '../../system/versions.js';
import { probePrivate } from '../private-interpreter.js';
import type { ForeignRuntime } from './runtime.js';

export interface StandIn {
  interpreter: Interpreter;
  env: NodeJS.ProcessEnv;
  isDownloaded: boolean;
}

/**
 * An interpreter of this machine's, for the work whose result suits every machine: bytecode, and
 * packages without compiled code. It is of the foreign runtime's minor version, if one can be had.
 */
export async function standInFor(runtime: ForeignRuntime, context: TaskContext): Promise<StandIn> {
  const { language, version } = runtime;
  const isEnough = (one: Interpreter) => minorVersion(one.version) === minorVersion(version);
  const found = await findInterpreters(language, context, { isEnough });
  const alike = found.usable.find(isEnough);
  // An author who names an archive has chosen not to download from the provider.
  if (!alike && !runtime.isOwnArchive) {
    try {
      return await downloaded(runtime, context);
    } catch (error) {
      if (!(error instanceof FailureError) || found.usable.length === 0) throw error;
    }
  }
  const interpreter = alike ?? found.usable[0];
  if (!interpreter) throw noInterpreter(language, '', found);
  const privateEnv = language === 'python' ? {} : undefined;
  const env = runtimeEnv({ language, executable: interpreter.executable, privateEnv }, context);
  return { interpreter, env, isDownloaded: false };
}

async function downloaded({ language, version }: ForeignRuntime, context: TaskContext) {
  const { platform, arch } = process;
  const source = await resolvePin({ language, version, range: '', platform, arch }, false, context);
  const own = { ...(await obtainRuntime(language, source, context)), language };
  const env = runtimeEnv({ ...own, privateEnv: own.env }, context);
  return { interpreter: await probePrivate(own, context), env, isDownloaded: true };
}
