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
  /** A spare interpreter's standard input, once there is an app for it. */
  input?: Promise<string>;
  /** A confined server's channel. Any other gets one in its temporary folder. */
  calls?: CallChannel;
}

export interface SpawnedScript {
  ended: Promise<unknown>;
  isSandboxed?: boolean;
  /** Waits until the script says that it listens, then watches over it. */
  serve(port: number, attempt: Attempt): Promise<RunningApp>;
}

/** Starts a launch script. Running the attempt's cleanup kills it. */
export function spawnScript(launch: ScriptLaunch, attempt: Attempt): SpawnedScript {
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
  const server = { ...launch, ...control, calls, output, ended: child.exited };
  return {
    ended: child.exited,
    serve: async (port, serving) => ({
      ...(await supervise({ ...server, port, takesStopRequest: true }, serving)),
      grantPath,
    }),
  };
}
