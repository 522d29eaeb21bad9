import fs from 'node:fs';
import path from 'node:path';
import type { AppSpec } from '../../config/manifest.js';
import type { PrepareRuntime } from '../../packages/prepare.js';
import type { PreparedRuntime } from '../../packages/prepared-runtime.js';
import { text } from '../../shared/messages.js';
import { isConfinedByPackage, ownFlatpak } from '../../system/confinement.js';
import { codeOf, FailureError } from '../../system/failure.js';
import { appDataFolder } from '../../system/folders.js';
import { scratchPath } from '../../system/scratch.js';
import type { RunningApp, StartContext } from '../backend.js';
import { launchEnv, PACKAGES_HEADER } from '../launch-protocol.js';
import { choosePort, LOOPBACK } from '../port.js';
import { newSecret, SECRET_HEADER } from '../secret.js';
import { documentPath, withFlatpakExtensions } from './flatpak.js';
import { LAUNCH_SCRIPTS, type LaunchScript } from './launch-scripts.js';
import type { Sandbox } from './sandbox/sandbox.js';
import { superviseServer, type ServerLaunch } from './supervise.js';

const PORT_ATTEMPTS = 3;

export async function startNative(
  app: AppSpec,
  given: StartContext,
  prepare: PrepareRuntime,
): Promise<RunningApp> {
  const script = LAUNCH_SCRIPTS[app.language];
  const context = { ...given, env: { ...script.env, ...given.env } };
  const sandbox = await sandboxFor(app, context);
  const runtime = await prepare(app, context.manifest, withFlatpakExtensions(context));
  context.report({ detail: text('progress.starting-runtime', { runtime: script.runtime }) });
  for (let attempt = 1; ; attempt++) {
    try {
      const running = await startServer(script, runtime, app, context, sandbox);
      runtime.markWorking();
      return running;
    } catch (error) {
      const failure = error instanceof FailureError ? error.failure : undefined;
      // Another program can take the port in the seconds that the app needs to load.
      const lostPort = codeOf(error) === 'EADDRINUSE' || script.portTaken.test(failure?.log ?? '');
      if (lostPort && attempt < PORT_ATTEMPTS) continue;
      if (failure) runtime.markFailed();
      throw error;
    }
  }
}

async function sandboxFor(app: AppSpec, context: StartContext): Promise<Sandbox | undefined> {
  if (!context.manifest.config.permissions.sandbox) return undefined;
  if (process.platform !== 'linux') {
    context.log.warn('permissions.sandbox applies to Linux only. The app is not confined here.');
    return undefined;
  }
  // A Flatpak or a snap is the sandbox, and allows no second one inside.
  if (isConfinedByPackage(context.folders.resources, context.env)) return undefined;
  return (await import('./sandbox/sandbox.js')).prepareSandbox(app, context);
}

async function startServer(
  script: LaunchScript,
  runtime: PreparedRuntime,
  app: AppSpec,
  context: StartContext,
  sandbox: Sandbox | undefined,
): Promise<RunningApp> {
  const { config } = context.manifest;
  const port = await choosePort(app.id, context);
  const secret = newSecret();
  const scratch = scratchPath();
  const dataDir = appDataFolder(context.folders, app.id);
  fs.mkdirSync(dataDir, { recursive: true });

  const launch: ServerLaunch = {
    runtime: script.runtime,
    command: runtime.executable,
    args: [path.join(context.folders.resources, script.file)],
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
  const server = await (sandbox?.(launch, runtime.readPaths) ?? superviseServer(launch, context));
  const portals = ownFlatpak(context.folders.resources) && {
    grantPath: (picked: string) => Promise.resolve(documentPath(picked, context.env)),
  };
  return {
    ...server,
    ...portals,
    url: `http://${LOOPBACK}:${port}/`,
    headers: { [SECRET_HEADER]: secret, [PACKAGES_HEADER]: runtime.packagesVersion },
  };
}
