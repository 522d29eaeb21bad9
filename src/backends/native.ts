import fs from 'node:fs';
import path from 'node:path';
import type { AppSpec } from '../config/manifest.js';
import { prepareRuntime } from '../runtimes/prepare.js';
import type { PreparedRuntime } from '../runtimes/prepared-runtime.js';
import { FailureError } from '../system/failure.js';
import { appDataFolder } from '../system/folders.js';
import { scratchPath } from '../system/scratch.js';
import type { Backend, RunningApp, StartContext } from './backend.js';
import { launchEnv } from './launch-protocol.js';
import { choosePort, LOOPBACK } from './port.js';
import { newSecret, SECRET_HEADER } from './secret.js';
import { superviseServer, type ServerLaunch } from './supervise.js';

export interface Interpreter {
  /** The name that people know. */
  name: string;
  /** In the `resources` folder. */
  script: string;
  /** What its server prints when the port is taken. */
  portTaken: RegExp;
}

const PORT_ATTEMPTS = 3;

export function nativeBackend(interpreter: Interpreter): Backend {
  return {
    async start(app, context) {
      const runtime = await prepareRuntime(app, context.manifest, context);
      context.report({ detail: `Starting ${interpreter.name}` });
      for (let attempt = 1; ; attempt++) {
        try {
          const running = await startServer(interpreter, runtime, app, context);
          runtime.markWorking();
          return running;
        } catch (error) {
          if (!(error instanceof FailureError)) throw error;
          // Another program can take the port in the seconds that the app needs to load.
          if (attempt < PORT_ATTEMPTS && interpreter.portTaken.test(error.failure.log ?? ''))
            continue;
          runtime.markFailed();
          throw error;
        }
      }
    },
  };
}

async function startServer(
  interpreter: Interpreter,
  runtime: PreparedRuntime,
  app: AppSpec,
  context: StartContext,
): Promise<RunningApp> {
  const { config } = context.manifest;
  const port = await choosePort(app.id, context);
  const secret = newSecret();
  const scratch = scratchPath();
  const dataDir = appDataFolder(context.folders, app.id);
  fs.mkdirSync(dataDir, { recursive: true });

  const launch: ServerLaunch = {
    runtime: interpreter.name,
    command: runtime.executable,
    args: [...runtime.args, path.join(context.folders.resources, interpreter.script)],
    cwd: context.workingDir ?? app.dir,
    env: {
      ...runtime.env,
      TMPDIR: scratch,
      ...launchEnv(app, config, { host: LOOPBACK, port, secret, dataDir }),
    },
    scratch,
    secret,
    port,
  };
  context.log.info(`Starting ${app.id} with ${runtime.executable} on port ${port}.`);
  const server = await superviseServer(launch, context);
  return { ...server, url: `http://${LOOPBACK}:${port}/`, headers: { [SECRET_HEADER]: secret } };
}
