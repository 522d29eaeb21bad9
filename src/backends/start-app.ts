import type { AppSpec } from '../config/manifest.js';
import { withLoginVariables } from '../interpreters/find/login-path.js';
import { isConfinedByPackage } from '../system/confinement.js';
import type { RunningApp, StartContext } from './backend.js';
import { strategyOf } from './strategies.js';
import type { StrategyEntry } from './strategy.js';

export async function startApp(app: AppSpec, given: StartContext): Promise<RunningApp> {
  const strategy = strategyOf(app);
  const context = { ...given, env: await environmentFor(strategy, given) };
  if (!context.manifest.config.desktop.writable_app_dir || !strategy.needs.source) {
    return strategy.start(app, context);
  }
  const { updateWritableCopy } = await import('./writable-copy.js');
  return strategy.start(app, { ...context, workingDir: await updateWritableCopy(app, context) });
}

/** The login shell's variables may be secrets, so no confined app gets them. */
async function environmentFor(strategy: StrategyEntry, context: StartContext) {
  const { env, folders, manifest } = context;
  const isSandboxed = manifest.config.permissions.sandbox && process.platform === 'linux';
  if (strategy.isConfined || isSandboxed || isConfinedByPackage(folders.resources, env)) return env;
  return withLoginVariables(context, { isPrivate: strategy.needs.pinnedRuntime });
}
