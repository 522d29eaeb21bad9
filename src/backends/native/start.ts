import fs from 'node:fs';
import path from 'node:path';
import type { AppSpec } from '../../config/manifest.js';
import type { PrepareRuntime } from '../../packages/prepare.js';
import type { PreparedRuntime } from '../../packages/prepared-runtime.js';
import { text } from '../../shared/messages.js';
import { LANGUAGE_NAME } from '../../shared/states.js';
import { isConfinedByPackage, ownFlatpak } from '../../system/confinement.js';
import { codeOf, FailureError, toFailure } from '../../system/failure.js';
import { appDataFolder } from '../../system/folders.js';
import { scratchPath } from '../../system/scratch.js';
import type { RunningApp, StartContext } from '../backend.js';
import { launchEnv, PACKAGES_HEADER } from '../launch-protocol.js';
import { choosePort, LOOPBACK } from '../port.js';
import { newSecret } from '../secret.js';
import { retryingLostPort, type Attempt } from '../supervise.js';
import { documentPath, withFlatpakExtensions } from './flatpak.js';
import { LAUNCH_SCRIPTS } from './launch-scripts.js';
import { runScript, type ScriptLaunch } from './run-script.js';
import type { Sandbox } from './sandbox/sandbox.js';

export async function startNative(
  app: AppSpec,
  given: StartContext,
  prepare: PrepareRuntime,
): Promise<RunningApp> {
  const script = LAUNCH_SCRIPTS[app.language];
  const context = { ...given, env: { ...script.env, ...given.env } };
  const sandbox = await sandboxFor(app, context);
  const runtime = await prepare(app, context.manifest, withFlatpakExtensions(context));
  const detail = text('progress.starting-runtime', { runtime: LANGUAGE_NAME[app.language] });
  context.report({ detail });
  const isLostPort = (error: unknown) =>
    codeOf(error) === 'EADDRINUSE' || script.portTaken.test(toFailure(error).log ?? '');
  try {
    const running = await retryingLostPort(context, isLostPort, (attempt) =>
      startServer(app, runtime, sandbox, attempt),
    );
    runtime.markWorking();
    return running;
  } catch (error) {
    if (error instanceof FailureError) runtime.markFailed();
    throw error;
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
  app: AppSpec,
  runtime: PreparedRuntime,
  sandbox: Sandbox | undefined,
  context: Attempt,
): Promise<RunningApp> {
  const { config } = context.manifest;
  const port = await choosePort(app.id, context);
  const secret = newSecret();
  const scratch = scratchPath();
  const dataDir = appDataFolder(context.folders, app.id);
  fs.mkdirSync(dataDir, { recursive: true });

  const launch: ScriptLaunch = {
    name: LANGUAGE_NAME[app.language],
    command: runtime.executable,
    args: [path.join(context.folders.resources, LAUNCH_SCRIPTS[app.language].file)],
    cwd: context.workingDir ?? app.dir,
    env: {
      ...runtime.env,
      TMPDIR: scratch,
      SHINYDESK_LAUNCH_CACHE: path.join(context.folders.userData, 'launch-cache', app.id),
      SHINYDESK_PACKAGES_VERSION: runtime.packagesVersion,
      ...launchEnv(app, config, { host: LOOPBACK, port, secret, dataDir }),
    },
    scratch,
    secret,
    port,
  };
  const grantPath = ownFlatpak(context.folders.resources)
    ? (picked: string) => Promise.resolve(documentPath(picked, context.env))
    : undefined;
  context.log.info(`Starting ${app.id} with ${runtime.executable} on port ${port}.`);
  const running = await (sandbox?.(launch, runtime.readPaths, context) ??
    runScript({ ...launch, grantPath }, context));
  running.headers[PACKAGES_HEADER] = runtime.packagesVersion;
  return { grantPath, ...running };
}
