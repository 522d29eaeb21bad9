import path from 'node:path';
import type { PythonPackage } from '../../config/dependencies.js';
import type { Language } from '../../shared/states.js';
import { runCommand, taskOptions } from '../../system/run-command.js';
import type { TaskContext } from '../../system/task-context.js';
import { withoutCmd } from '../environment.js';
import type { Candidate } from './candidates.js';
import { ownRscript } from './framework-r.js';

export interface Interpreter extends Candidate {
  language: Language;
  version: string;
  /** `R.home()` or `sys.prefix`. */
  home: string;
  /** The system and processor that it was built for, in its own spelling. */
  platform: string;
  /** The folders that it loads packages from, in order. */
  libraries: string[];
  /** All that probe.R or probe.py said. */
  facts: Partial<Record<string, string[]>>;
  /** It is another machine's, so nothing can be built with it. */
  isForeign?: boolean;
}

export interface BrokenInterpreter extends Candidate {
  /** What it printed instead of an answer. */
  problem: string;
}

export interface ProbeOptions {
  env: NodeJS.ProcessEnv;
  cwd?: string;
  /** Requirements for probe.py to check, as only Python can evaluate them. */
  packages?: PythonPackage[];
}

const TIME_LIMIT_MS = 45_000;

/** Asks an interpreter about itself. */
export async function probeInterpreter(
  language: Language,
  candidate: Candidate,
  { env, cwd, packages = [] }: ProbeOptions,
  context: TaskContext,
): Promise<Interpreter | BrokenInterpreter> {
  const { resources } = context.folders;
  const options = {
    ...taskOptions(context),
    env,
    cwd,
    privateTemp: true,
    timeoutMs: TIME_LIMIT_MS,
  };
  const executable = await ownRscript(candidate.executable, context);
  const run = (...args: string[]) => runCommand(withoutCmd(executable), args, options);
  context.log.debug(`Checking ${candidate.executable}`);
  const result = await run(
    path.join(resources, language === 'r' ? 'probe.R' : 'probe.py'),
    ...packages.flatMap(({ name, requirement }) => [name, requirement]),
  );
  const facts = parseFacts(result.stdout);
  if (!facts.version && /SyntaxError|ImportError/.test(result.output)) {
    // A Python too old to run the probe is old, not broken.
    const old = /^Python (2\.[\d.]+|3\.[0-7]\.\d+)/.exec((await run('--version')).output)?.[1];
    if (old) facts.version = [old];
  }
  const version = facts.version?.[0];
  if (!version) {
    const silence = result.timedOut ? 'It did not answer in time.' : `Exit code ${result.code}.`;
    const problem = result.error?.message ?? `${result.output}\n${silence}`.trim();
    return { ...candidate, problem };
  }
  return {
    language,
    // A version manager's shim is slow to start, and may mean another interpreter tomorrow.
    executable: (isShim(candidate) && facts.executable?.[0]) || executable,
    origin: candidate.origin,
    version,
    home: facts.home?.[0] ?? candidate.executable,
    platform: facts.platform?.[0] ?? '',
    libraries: facts.library ?? [],
    facts,
  };
}

export const isBroken = (found: Interpreter | BrokenInterpreter): found is BrokenInterpreter =>
  'problem' in found;

export const isShim = ({ executable }: Candidate): boolean =>
  /[\\/](shims|WindowsApps)[\\/]/.test(executable);

export function parseFacts(output: string): Interpreter['facts'] {
  const answer = /<shinydesk-probe>(.*)<\/shinydesk-probe>/s.exec(output)?.[1] ?? '';
  const facts = new Map<string, string[]>();
  for (const [, key = '', value = ''] of answer.matchAll(/^(\w+)=(.*)$/gm)) {
    facts.set(key, [...(facts.get(key) ?? []), value]);
  }
  return Object.fromEntries(facts);
}
