import type { PythonPackage } from '../../config/dependencies.js';
import type { Language } from '../../shared/states.js';
import type { TaskContext } from '../../system/task-context.js';
import { compareVersions } from '../../system/versions.js';
import { runtimeEnv } from '../environment.js';
import { allCandidates, type Candidate } from './candidates.js';
import { isBroken, isShim, probeInterpreter } from './probe.js';
import type { BrokenInterpreter, Interpreter } from './probe.js';

/** The oldest versions that can run Shiny as the launch scripts use it. */
export const MINIMUM_VERSION = { r: '3.6', python: '3.9' } as const;

export interface FindOptions {
  appDir?: string;
  /** A suite's folder, which may hold the environment of all its apps. */
  root?: string;
  packages?: PythonPackage[];
  /** Ask the login shell even if its PATH is known. */
  refresh?: boolean;
  /** Ends the search early. */
  isEnough?: (found: Interpreter) => boolean;
  /** Answers that the caller already has, by the path that was started. It is added to. */
  known?: Map<string, Interpreter | BrokenInterpreter>;
}

export interface FoundInterpreters {
  /** Likeliest first. */
  usable: Interpreter[];
  tooOld: Interpreter[];
  broken: BrokenInterpreter[];
}

const AT_ONCE = 4;

/** All interpreters of a language on this computer. None is started twice. */
export async function findInterpreters(
  language: Language,
  context: TaskContext,
  options: FindOptions = {},
): Promise<FoundInterpreters> {
  const dirs = [options.appDir, options.root].filter((dir) => dir !== undefined);
  const candidates = await allCandidates(language, context, dirs, options.refresh ?? false);
  const results: (Interpreter | BrokenInterpreter)[] = [];
  for (let i = 0; i < candidates.length; i += AT_ONCE) {
    const batch = candidates.slice(i, i + AT_ONCE);
    results.push(
      ...(await Promise.all(batch.map((one) => probeCandidate(language, one, options, context)))),
    );
    if (results.some((one) => !isBroken(one) && options.isEnough?.(one))) break;
  }
  const working = results
    .filter((result): result is Interpreter => !isBroken(result))
    .filter((one, i, all) => all.findIndex((other) => isSame(one, other)) === i);
  const isRecent = ({ version }: Interpreter) =>
    compareVersions(version, MINIMUM_VERSION[language]) >= 0;
  return {
    usable: working.filter(isRecent),
    tooOld: working.filter((one) => !isRecent(one)),
    // A version manager's shim that leads to no interpreter does not count as a broken one.
    broken: results.filter(isBroken).filter((one) => !isShim(one)),
  };
}

/** Probes one of the user's own interpreters, in the environment that the app would get. */
export async function probeCandidate(
  language: Language,
  candidate: Candidate,
  { appDir, packages, known }: FindOptions,
  context: TaskContext,
): Promise<Interpreter | BrokenInterpreter> {
  // pyenv's folder names give the version, so one that is too old need not be started.
  const named = /[\\/]versions[\\/](\d+\.\d+\.\d+)[\\/]/.exec(candidate.executable)?.[1];
  if (named && compareVersions(named, MINIMUM_VERSION[language]) < 0) {
    const unprobed = { home: candidate.executable, platform: '', libraries: [], facts: {} };
    return { ...candidate, ...unprobed, language, version: named };
  }
  const env = runtimeEnv({ language, executable: candidate.executable, appDir }, context);
  const result =
    known?.get(candidate.executable) ??
    (await probeInterpreter(language, candidate, { env, cwd: appDir, packages }, context));
  known?.set(candidate.executable, result);
  // The known answer may be for a stored choice, whose origin an older release wrote in English.
  return { ...result, origin: candidate.origin };
}

const isSame = (a: Interpreter, b: Interpreter) => a.home === b.home && a.version === b.version;
