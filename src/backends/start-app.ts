import fs from 'node:fs';
import type { AppSpec } from '../config/manifest.js';
import { withLoginVariables } from '../interpreters/find/login-path.js';
import type { Language } from '../shared/states.js';
import { isConfinedByPackage } from '../system/confinement.js';
import { messageOf } from '../system/failure.js';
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

/** One for each language, started for the first of these apps that can have one. */
export async function startSpares(apps: AppSpec[], context: StartContext): Promise<Spare> {
  const spares = new Map<Language, Spare>();
  for (const app of context.manifest.config.desktop.spare_interpreter ? apps : []) {
    if (spares.has(app.language) || context.signal.aborted) continue;
    const spare = await startSpare(app, context).catch((error) => {
      // The app's own start meets the same fault, and shows it.
      context.log.debug(`${app.id} has no spare interpreter: ${messageOf(error)}`);
    });
    if (spare) spares.set(app.language, spare);
  }
  async function end(kept?: Spare): Promise<void> {
    for (const spare of spares.values()) if (spare !== kept) await spare.end();
  }
  return {
    end: () => end(),
    async start(app, starting) {
      const spare = spares.get(app.language);
      await end(spare);
      return spare?.start(app, starting);
    },
  };
}

async function startSpare(app: AppSpec, context: StartContext): Promise<Spare | undefined> {
  const { folders, manifest } = context;
  const strategy = strategyOf(app);
  const copy = manifest.config.desktop.writable_app_dir && writableCopyFolder(folders, app.id);
  if (!strategy.startSpare || (copy && !fs.existsSync(copy))) return undefined;
  const env = await environmentFor(strategy, context);
  return strategy.startSpare(app, { ...context, env, workingDir: copy || undefined });
}

/** The login shell's variables may be secrets, so no confined app gets them. */
async function environmentFor(strategy: StrategyEntry, context: StartContext) {
  const { env, folders, manifest } = context;
  const isSandboxed = manifest.config.permissions.sandbox && process.platform === 'linux';
  if (strategy.isConfined || isSandboxed || isConfinedByPackage(folders.resources, env)) return env;
  return withLoginVariables(context, { isPrivate: strategy.needs.pinnedRuntime });
}
