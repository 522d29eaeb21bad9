import type { AppSpec } from '../config/manifest.js';
import type { RunningApp, StartContext } from './backend.js';
import { strategyOf } from './strategies.js';

export async function startApp(app: AppSpec, context: StartContext): Promise<RunningApp> {
  const strategy = strategyOf(app);
  if (!context.manifest.config.desktop.writable_app_dir || !strategy.needs.source) {
    return strategy.start(app, context);
  }
  const { updateWritableCopy } = await import('./writable-copy.js');
  return strategy.start(app, { ...context, workingDir: await updateWritableCopy(app, context) });
}
