import path from 'node:path';
import { spawnGuarded } from '../../system/guarded-process.js';
import type { RunningApp } from '../backend.js';
import { CallChannel } from '../calls/channel.js';
import { serverOutput } from '../server-output.js';
import { supervise, type Attempt } from '../supervise.js';

export interface ScriptLaunch extends Pick<RunningApp, 'grantPath'> {
  /** Such as "R". */
  name: string;
  command: string;
  args: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** The server's temporary folder: made before it starts, and removed after it. */
  scratch: string;
  secret: string;
  port: number;
  /** A confined server's channel. Any other gets one in its temporary folder. */
  calls?: CallChannel;
}

/** Runs a launch script until it says that it listens, then watches over it. */
export function runScript(launch: ScriptLaunch, attempt: Attempt): Promise<RunningApp> {
  attempt.signal.throwIfAborted();
  const output = serverOutput(launch.secret, attempt.log);
  const { scratch, grantPath } = launch;
  const caller = { isConfined: false, scratch, grantPath };
  const calls = launch.calls ?? new CallChannel(path.join(scratch, '.calls'), caller, attempt);
  const env = { ...launch.env, ...calls.env };
  const options = { ...launch, env, resources: attempt.folders.resources, onOutput: output.push };
  const child = spawnGuarded(launch.command, launch.args, {
    ...options,
    beforeSweep: () => calls.stopWatching(),
  });
  attempt.cleanup.add(() => child.kill());
  const control = { ready: () => output.readyLine, interrupt: () => child.interrupt() };
  return supervise(
    { ...launch, ...control, calls, output, ended: child.exited, takesStopRequest: true },
    attempt,
  );
}
