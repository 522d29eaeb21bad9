import fs from 'node:fs';
import path from 'node:path';
import { attempt, codeOf } from '../../system/failure.js';
import { outcomes, stopRequests, type Outcome } from '../caller.js';
import { EXIT_INTERRUPTED, STOP_SIGNALS } from '../interruption.js';

interface Request {
  args: string[];
  env: Record<string, string>;
  /** The process id of the R or Python that waits. */
  caller: number;
}

const POLL_MS = 200;

/**
 * Serves a call from R or Python, and gives its arguments. All goes through files in `folder`,
 * as base R can neither quote an argument safely nor send a signal on Windows. The caller writes
 * `request.json`, and `stop` when it is interrupted. We write `pid`, and at last `outcome.json`.
 */
export function answerCall(folder: string): string[] {
  const file = (name: string) => path.join(folder, name);
  const write = (name: string, value: unknown) => {
    fs.writeFileSync(file('part'), `${JSON.stringify(value)}\n`);
    fs.renameSync(file('part'), file(name));
  };
  const outcome: Outcome = {};
  outcomes.subscribe((told) => Object.assign(outcome, told));
  // The folder may have gone with the caller.
  process.on('exit', (code) => attempt(() => write('outcome.json', { ...outcome, code })));
  write('pid', process.pid);

  const { args, env, caller } = JSON.parse(
    fs.readFileSync(file('request.json'), 'utf8'),
  ) as Request;
  Object.assign(process.env, env);
  const stop = () =>
    stopRequests.hasSubscribers ? stopRequests.publish({}) : process.exit(EXIT_INTERRUPTED);
  for (const name of STOP_SIGNALS) process.on(name, stop);
  // A caller that has gone no longer reads what we print.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  setInterval(() => {
    if (fs.existsSync(file('stop')) || hasEnded(caller)) stop();
  }, POLL_MS).unref();
  return args;
}

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}
