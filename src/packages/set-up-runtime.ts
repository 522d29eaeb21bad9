import path from 'node:path';
import type { AppSpec, Manifest } from '../config/manifest.js';
import type { ObtainedRuntime } from '../interpreters/download/obtain.js';
import { runtimeEnv } from '../interpreters/environment.js';
import { knownLoginFolders } from '../interpreters/find/login-path.js';
import { message, text } from '../shared/messages.js';
import { withCacheLock } from '../system/cache.js';
import { failureError } from '../system/failure.js';
import { unique } from '../system/lists.js';
import type { TaskContext } from '../system/task-context.js';
import { pythonPackagesOf } from './check.js';
import { chooseInterpreter, type Chosen } from './choose-interpreter.js';
import { findPandoc, obtainPandoc } from './pandoc.js';
import type { RuntimeSetup, RuntimeChoice } from './prepared-record.js';
import { probePrivate } from './private-interpreter.js';
import { privatePythonPackages } from './python/private-packages.js';
import { privateRPackages } from './r/private-packages.js';

/** Chooses an interpreter, checks its packages and, with consent, installs what it lacks. */
export async function setUpRuntime(
  app: AppSpec,
  manifest: Manifest,
  runtime: ObtainedRuntime | undefined,
  context: TaskContext,
): Promise<{ setup: RuntimeSetup; watchedFiles: string[]; last?: RuntimeChoice['last'] }> {
  const { language, dependencies } = app;
  const packages = pythonPackagesOf(app);
  const { interpreter, last }: Chosen = runtime
    ? { interpreter: await probePrivate({ ...runtime, language, packages }, context) }
    : await chooseInterpreter(app, manifest, context);
  const { executable } = interpreter;
  const env = runtimeEnv({ language, executable, privateEnv: runtime?.env }, context);
  const bundledLibraries = runtime?.libraries ?? [];
  const base = { interpreter, env, isPrivate: runtime !== undefined, bundledLibraries };
  const installer =
    dependencies.language === 'r'
      ? privateRPackages({ ...app, dependencies }, manifest, base, context)
      : privatePythonPackages({ ...app, dependencies }, manifest, base, context);

  let state = await installer.check(context);
  let pandoc = dependencies.pandoc ? (runtime?.pandoc ?? (await findPandoc(context))) : undefined;
  const lacksPandoc = !pandoc && mustHavePandoc(app, manifest);
  const lacking = [...state.unmet, ...(lacksPandoc ? [{ name: 'pandoc' }] : [])];
  const destination = state.unmet.length > 0 ? installer.destination : context.folders.cache;
  if (lacking.length > 0 && manifest.config.lifecycle.prompt_before_install) {
    const question = { language, packages: lacking, destination };
    if (!(await context.ask({ view: 'confirm-packages', ...question }))) {
      const log = `Not installed: ${lacking.map(({ name }) => name).join(', ')}`;
      throw failureError('install-declined', { advice: 'advice.install-declined', log });
    }
  }
  if (state.unmet.length > 0) {
    context.report({ detail: text('progress.preparing-installation') });
    const label = message('label.its-packages');
    const entry = { path: path.join(destination, '.install'), label };
    state = await withCacheLock(entry, context, (locked) => installer.install(locked));
    // Trust an installer that succeeded over our own check. If it was wrong, the start will fail.
    for (const { name } of state.unmet) context.log.warn(`${name} may not fit the other packages.`);
  }
  if (lacksPandoc) {
    const indexes = dependencies.language === 'python' ? dependencies : undefined;
    pandoc = await obtainPandoc({ indexes }, context);
  }

  const programs = [executable, state.executable, ...(pandoc ? [pandoc] : [])];
  const setup: RuntimeSetup = {
    executable: state.executable,
    libraries: state.libraries,
    pandoc,
    loginFolders: knownLoginFolders(context),
    readPaths: unique([runtime?.home ?? interpreter.home, ...state.readPaths, ...programs]),
  };
  return { setup, watchedFiles: unique([...programs, ...state.watchedFiles]), last };
}

/** An app that can do without rmarkdown can do without pandoc. */
function mustHavePandoc({ dependencies }: AppSpec, { config }: Manifest): boolean {
  const isOptional =
    dependencies.language === 'r' &&
    dependencies.packages.some(({ name, optional }) => name === 'rmarkdown' && optional);
  return dependencies.pandoc && (config.dependencies.pandoc === true || !isOptional);
}
