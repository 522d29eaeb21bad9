import type { AppSpec, Manifest } from '../config/manifest.js';
import type { Folders } from '../system/folders.js';
import type { TaskContext } from './context.js';
import { firstCandidate, OVERRIDE_VARIABLE } from './find/candidates.js';
import { rPackagesOf, sourceIdentity } from './install/r-needs.js';
import { runtimeState, stampOf, stillHolds, type Provision } from './prepared-record.js';
import type { PreparedRuntime } from './prepared-runtime.js';
import { extraLibraries, runtimeEnv } from './runtime-env.js';

/**
 * Gives the interpreter that will run an app, with its packages in place. For an app that has
 * come up before, this is one file read and a few stats.
 */
export async function prepareRuntime(
  app: AppSpec,
  manifest: Manifest,
  context: TaskContext,
): Promise<PreparedRuntime> {
  const state = runtimeState(context.folders, app.language);
  const markFailed = () => state.update(({ prepared }) => delete prepared[app.id]);
  const wishes = wishesOf(app, manifest, context.env);
  const { choice, prepared } = state.read();
  const record = Object.hasOwn(prepared, app.id) ? prepared[app.id] : undefined;
  if (record && stillHolds(record, wishes)) {
    return { ...launchable(app, record.provision, context), markWorking() {}, markFailed };
  }

  const { provide } = await import('./install/provide.js');
  const { provision, last } = await provide(app, manifest, choice, context);
  const stamps = provision.evidence.map(stampOf);
  const markWorking = () =>
    state.update((current) => {
      if (last && last.executable !== current.choice.last?.executable) current.prepared = {};
      if (last) current.choice = { last };
      current.prepared[app.id] = { wishes, provision, stamps };
    });
  return { ...launchable(app, provision, context), markWorking, markFailed };
}

/** Whether the error view should offer another interpreter. */
export function canChangeRuntime(app: AppSpec, manifest: Manifest, folders: Folders): boolean {
  return (
    app.strategy === 'system' &&
    manifest.config.lifecycle.prompt_runtime_version !== false &&
    !runtimeState(folders, app.language).read().choice.hasNoOther
  );
}

/** The next start shows the picker. */
export function forgetRuntimeChoice(app: AppSpec, _manifest: Manifest, folders: Folders): void {
  runtimeState(folders, app.language).update((state) => {
    state.choice = { askAgain: true };
    state.prepared = {};
  });
}

function launchable(app: AppSpec, provision: Provision, context: TaskContext) {
  const { language, dir: appDir } = app;
  return {
    executable: provision.executable,
    args: [],
    env: runtimeEnv({ ...provision, language, appDir }, context),
    readPaths: [...provision.readPaths, ...extraLibraries(language, context.env)],
  };
}

/** All that, when it changes, calls for a new check. */
function wishesOf(app: AppSpec, manifest: Manifest, env: NodeJS.ProcessEnv): string {
  const { language, dependencies, strategy } = app;
  const { dependencies: settings, lifecycle } = manifest.config;
  const packages =
    dependencies.language === 'python'
      ? dependencies.packages
      : rPackagesOf(app).map(({ source, ...rest }) => ({
          ...rest,
          source: source && (sourceIdentity(source, manifest.version) ?? source),
        }));
  const first = strategy === 'system' && firstCandidate(language, env, [app.dir, manifest.root]);
  return JSON.stringify([
    strategy,
    { ...dependencies, packages },
    settings[language].version,
    language === 'r' && settings.r.lib_path,
    lifecycle.prompt_runtime_version,
    first ? [first.executable, stampOf(first.executable)] : manifest.runtimes[language],
    env[OVERRIDE_VARIABLE[language]],
    extraLibraries(language, env),
  ]);
}
