import type { AppSpec } from '../config/manifest.js';
import type { Backend, RunningApp, StartContext } from './backend.js';
import { startNative } from './native/start.js';

/** Five strategies, three backends: the native three differ only in where the interpreter is from. */
export async function backendFor(app: AppSpec): Promise<Backend> {
  if (app.strategy === 'container') return (await import('./container/start.js')).containerBackend;
  if (app.strategy === 'shinylive') return (await import('./shinylive/start.js')).shinyliveBackend;
  return { start: startNative };
}

export async function startApp(app: AppSpec, context: StartContext): Promise<RunningApp> {
  const backend = await backendFor(app);
  if (!context.manifest.config.desktop.writable_app_dir || app.strategy === 'shinylive') {
    return backend.start(app, context);
  }
  const { updateWritableCopy } = await import('./writable-copy.js');
  return backend.start(app, { ...context, workingDir: await updateWritableCopy(app, context) });
}
