// What a start and a spare interpreter both do.
import fs from 'node:fs';
import path from 'node:path';
import type { AppSpec } from '../../config/manifest.js';
import type { PreparedRuntime } from '../../packages/prepared-runtime.js';
import { LANGUAGE_NAME } from '../../shared/states.js';
import { isConfinedByPackage, ownFlatpak } from '../../system/confinement.js';
import { codeOf, FailureError, toFailure } from '../../system/failure.js';
import { appDataFolder, launchCacheFolder } from '../../system/folders.js';
import { scratchPath } from '../../system/scratch.js';
import type { RunningApp, StartContext } from '../backend.js';
import { launchEnv, PACKAGES_HEADER } from '../launch-protocol.js';
import { LOOPBACK } from '../port.js';
import { newSecret } from '../secret.js';
import { documentPath, withFlatpakExtensions } from './flatpak.js';
import { LAUNCH_SCRIPTS } from './launch-scripts.js';
import { spawnScript, type ScriptLaunch } from './run-script.js';
import type { Sandbox } from './sandbox/sandbox.js';

export const withInterpreterSettings = (app: AppSpec, context: StartContext): StartContext =>
  withFlatpakExtensions({
    ...context,
    env: { ...LAUNCH_SCRIPTS[app.language].env?.(app), ...context.env },
  });

/** Without a sandbox, this is the plain way to spawn. */
export async function confinementOf(app: AppSpec, context: StartContext): Promise<Sandbox> {
  const plain: Sandbox = (launch, _readPaths, attempt) => spawnScript(launch, attempt);
  if (!context.manifest.config.permissions.sandbox) return plain;
  if (process.platform !== 'linux') {
    context.log.warn('permissions.sandbox applies to Linux only. The app is not confined here.');
    return plain;
  }
  // A Flatpak or a snap is the sandbox, and allows no second one inside.
  if (isConfinedByPackage(context.folders.resources, context.env)) return plain;
  return (await import('./sandbox/sandbox.js')).prepareSandbox(app, context);
}

export function launchOf(
  app: AppSpec,
  runtime: PreparedRuntime,
  { env, folders, manifest, workingDir }: StartContext,
  { port = 0, secret = newSecret(), scratch = scratchPath() },
): ScriptLaunch {
  const dataDir = appDataFolder(folders, app.id);
  fs.mkdirSync(dataDir, { recursive: true });
  return {
    name: LANGUAGE_NAME[app.language],
    command: runtime.executable,
    args: [path.join(folders.resources, LAUNCH_SCRIPTS[app.language].file)],
    cwd: workingDir ?? app.dir,
    env: {
      ...runtime.env,
      TMPDIR: scratch,
      SHINYDESK_LAUNCH_CACHE: launchCacheFolder(folders, app.id),
      SHINYDESK_PACKAGES_VERSION: runtime.packagesVersion,
      SHINYDESK_CONTENTS: manifest.contents ?? '',
      ...launchEnv(app, manifest.config, { host: LOOPBACK, port, secret, dataDir }),
    },
    scratch,
    secret,
    grantPath: ownFlatpak(folders.resources)
      ? (picked) => Promise.resolve(documentPath(picked, env))
      : undefined,
  };
}

export const isLostPort = (app: AppSpec, error: unknown): boolean =>
  codeOf(error) === 'EADDRINUSE' ||
  LAUNCH_SCRIPTS[app.language].portTaken.test(toFailure(error).log ?? '');

/** Keeps the runtime's record true to how the start has gone. */
export async function startedWith<T extends RunningApp | undefined>(
  runtime: PreparedRuntime,
  starting: Promise<T>,
): Promise<T> {
  try {
    const running = await starting;
    if (running) {
      running.headers[PACKAGES_HEADER] = runtime.packagesVersion;
      runtime.markWorking();
    }
    return running;
  } catch (error) {
    if (error instanceof FailureError) runtime.markFailed();
    throw error;
  }
}
