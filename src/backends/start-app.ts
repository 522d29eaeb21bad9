import fs from 'node:fs';
import type { AppSpec } from '../config/manifest.js';
import { withLoginVariables } from '../interpreters/find/login-path.js';
import { isConfinedByPackage } from '../system/confinement.js';
import { writableCopyFolder } from '../system/folders.js';
import type { RunningApp, Spare, StartContext } from './backend.js';
import { strategyOf } from './strategies.js';
import type { StrategyEntry } from './strategy.js';

export async function startApp(
  app: AppSpec,
  given: StartContext,
  spare?: Spare,
): Promise<RunningApp> {
  const strategy = strategyOf(app);
  const context = { ...given, env: await environmentFor(strategy, given) };
  if (context.manifest.config.desktop.writable_app_dir && strategy.needs.source) {
    const { updateWritableCopy } = await import('./writable-copy.js');
    context.workingDir = await updateWritableCopy(app, context);
  }
  const running = await spare?.start(app, context);
  // Before packages are installed, as Windows cannot replace one that is loaded.
  await spare?.end();
  return running ?? strategy.start(app, context);
}

/** For the first of these apps that can have one. */
export async function startSpare(apps: AppSpec[], given: StartContext): Promise<Spare | undefined> {
  const { desktop } = given.manifest.config;
  for (const app of desktop.spare_interpreter ? apps : []) {
    const strategy = strategyOf(app);
    const copy = desktop.writable_app_dir ? writableCopyFolder(given.folders, app.id) : undefined;
    if (!strategy.startSpare || (copy && !fs.existsSync(copy))) continue;
    const env = await environmentFor(strategy, given);
    const spare = await strategy.startSpare(app, { ...given, env, workingDir: copy });
    if (spare) return spare;
  }
  return undefined;
}

/** The login shell's variables may be secrets, so no confined app gets them. */
async function environmentFor(strategy: StrategyEntry, context: StartContext) {
  const { env, folders, manifest } = context;
  const isSandboxed = manifest.config.permissions.sandbox && process.platform === 'linux';
  if (strategy.isConfined || isSandboxed || isConfinedByPackage(folders.resources, env)) return env;
  return withLoginVariables(context, { isPrivate: strategy.needs.pinnedRuntime });
}
