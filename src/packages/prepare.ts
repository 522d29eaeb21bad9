import { editionOf, type AppSpec, type Manifest } from '../config/manifest.js';
import {
  isDownloaded,
  obtainRuntime,
  type ObtainedRuntime,
} from '../interpreters/download/obtain.js';
import { extraLibraries, runtimeEnv, withoutCmd } from '../interpreters/environment.js';
import { firstCandidate, knownCandidates } from '../interpreters/find/candidates.js';
import { digestOf } from '../system/files.js';
import type { Folders } from '../system/folders.js';
import type { TaskContext } from '../system/task-context.js';
import { runtimeState, watchStamp, stillHolds, type RuntimeSetup } from './prepared-record.js';
import type { PreparedRuntime } from './prepared-runtime.js';
import { requirementIdentity, sourceIdentity } from './source-identity.js';

/** Gives the interpreter that will run an app, with its packages in place. */
export type PrepareRuntime = (
  app: AppSpec,
  manifest: Manifest,
  context: TaskContext,
) => Promise<PreparedRuntime>;

/** The same, but nothing where that would take a download, a check or a question. */
export type ReadyRuntime = (
  ...given: Parameters<PrepareRuntime>
) => Promise<PreparedRuntime | undefined>;

export const readyRuntime: ReadyRuntime = (app, manifest, context) =>
  Promise.resolve(preparedBefore(app, manifest, context));

export const readyDownloaded: ReadyRuntime = async (app, manifest, context) => {
  const source = manifest.runtimes[app.language];
  if (!source || !isDownloaded(app.language, source, context)) return undefined;
  return preparedBefore(app, manifest, context, await pinnedRuntime(app, manifest, context));
};

export const prepareDownloaded: PrepareRuntime = async (app, manifest, context) =>
  prepareRuntime(app, manifest, context, await pinnedRuntime(app, manifest, context));

/** A bundle was checked when it was made, and nothing is ever added to it. */
export const prepareBundled: PrepareRuntime = async (app, manifest, context) => {
  const runtime = await pinnedRuntime(app, manifest, context);
  const whole = { ...runtime, loginFolders: [], readPaths: [runtime.home] };
  const stamps = [runtime.executable, ...runtime.libraries].map(watchStamp);
  const launchable = launcher(app, manifest, runtime, context);
  return { ...launchable(whole, stamps), markWorking() {}, markFailed() {} };
};

/**
 * Without a `runtime`, it takes one of the user's. For an app that has come up before, this is one
 * file read and a few stats.
 */
export async function prepareRuntime(
  app: AppSpec,
  manifest: Manifest,
  context: TaskContext,
  runtime?: ObtainedRuntime,
): Promise<PreparedRuntime> {
  const before = preparedBefore(app, manifest, context, runtime);
  if (before) return before;

  const wishes = needsDigestOf(app, manifest, runtime, context.env);
  const { setUpRuntime } = await import('./set-up-runtime.js');
  const { setup, watchedFiles, last } = await setUpRuntime(app, manifest, runtime, context);
  const stamps = watchedFiles.map(watchStamp);
  const markWorking = () =>
    runtimeState(context.folders, app.language).update((current) => {
      if (last && last.executable !== current.choice.last?.executable) current.prepared = {};
      if (last) current.choice = { last };
      const provision = { ...setup, evidence: watchedFiles };
      current.prepared[app.id] = { wishes, provision, stamps };
    });
  const launchable = launcher(app, manifest, runtime, context);
  return { ...launchable(setup, stamps), markWorking, markFailed: () => forget(app, context) };
}

function preparedBefore(
  app: AppSpec,
  manifest: Manifest,
  context: TaskContext,
  runtime?: ObtainedRuntime,
): PreparedRuntime | undefined {
  const record = runtimeState(context.folders, app.language).read().prepared[app.id];
  if (!record || !stillHolds(record, needsDigestOf(app, manifest, runtime, context.env))) return;
  const prepared = launcher(app, manifest, runtime, context)(record.provision, record.stamps);
  return { ...prepared, markWorking() {}, markFailed: () => forget(app, context) };
}

const forget = (app: AppSpec, { folders }: TaskContext) =>
  runtimeState(folders, app.language).update(({ prepared }) => delete prepared[app.id]);

/** Whether the error view should offer another interpreter. */
export function canChangeRuntime(app: AppSpec, manifest: Manifest, folders: Folders): boolean {
  return (
    manifest.config.lifecycle.prompt_runtime_version !== false &&
    knownCandidates(app.language, { env: process.env, folders }, [app.dir, manifest.root]).length >
      1
  );
}

/** The next start shows the picker. */
export function forgetRuntimeChoice(app: AppSpec, folders: Folders): void {
  runtimeState(folders, app.language).update((state) => {
    state.choice = { askAgain: true };
    state.prepared = {};
  });
}

const launcher =
  (
    { language, dir: appDir }: AppSpec,
    manifest: Manifest,
    runtime: ObtainedRuntime | undefined,
    context: TaskContext,
  ) =>
  (setup: RuntimeSetup, stamps: string[]) => ({
    executable: withoutCmd(setup.executable),
    env: runtimeEnv({ ...setup, language, appDir, privateEnv: runtime?.env }, context),
    readPaths: [...setup.readPaths, ...extraLibraries(language, context.env)],
    packagesVersion: digestOf(editionOf(manifest), ...stamps),
  });

function pinnedRuntime({ language, strategy }: AppSpec, manifest: Manifest, context: TaskContext) {
  const source = manifest.runtimes[language];
  if (!source) throw new Error(`The manifest names no runtime for the strategy ${strategy}.`);
  return obtainRuntime(language, source, context);
}

/** All that, when it changes, calls for a new check. */
function needsDigestOf(
  app: AppSpec,
  manifest: Manifest,
  runtime: ObtainedRuntime | undefined,
  env: NodeJS.ProcessEnv,
): string {
  const { language, dependencies, strategy } = app;
  const { dependencies: settings, lifecycle } = manifest.config;
  const packages =
    dependencies.language === 'python'
      ? dependencies.packages.map((one) => requirementIdentity(one, editionOf(manifest)))
      : dependencies.packages.map(({ source, ...rest }) => ({
          ...rest,
          source: source && (sourceIdentity(source, editionOf(manifest)) ?? source),
        }));
  const first = !runtime && firstCandidate(language, env, [app.dir, manifest.root]);
  const needs = JSON.stringify([
    strategy,
    { ...dependencies, packages },
    settings[language].version,
    language === 'r' && settings.r.lib_path,
    lifecycle.prompt_runtime_version,
    first ? [first.executable, watchStamp(first.executable)] : runtime?.executable,
    extraLibraries(language, env),
  ]);
  // A repository's address may hold a password.
  return digestOf(needs);
}
