import path from 'node:path';
import type { Dependencies } from '../../../config/dependencies.js';
import type { Manifest } from '../../../config/manifest.js';
import { pinRuntimes } from '../../../interpreters/download/pin.js';
import { isThisMachine } from '../../../interpreters/download/provider.js';
import { ownFolder } from '../../../project/forms/form.js';
import type { TaskContext } from '../../../system/task-context.js';
import type { Staging } from '../../strategy.js';
import { cachedBundle } from './cached-bundle.js';
import { checkForeignBundle } from './foreign.js';
import { codeIn } from './prune/app-uses.js';
import { stageBundle, type Bundle } from './stage.js';
import { compileThemes } from './themes.js';

/** Builds a runtime with its packages for each language: in the payload, or for `run` in the cache. */
export async function stageBundles(
  manifest: Manifest,
  staging: Staging,
  context: TaskContext,
): Promise<Manifest> {
  const result = structuredClone(manifest);
  const { payload } = staging;
  for (const bundle of bundlesOf(result, staging)) {
    const { language, source, dependencies } = bundle;
    const dir = payload
      ? path.resolve(payload, `runtime-${language}`)
      : await cachedBundle(bundle, context);
    const prunedBytes = payload ? await stageBundle(bundle, dir, context) : undefined;
    const app = staging.apps.find((one) => one.language === language)!;
    if (payload) await compileThemes(bundle, { dir, appDir: ownFolder(app) }, context);
    result.runtimes[language] = { kind: 'bundled', version: source.version, dir, prunedBytes };
    for (const list of dependencies) forgetLocalSources(list);
  }
  return result;
}

/** This machine can compile what has no binary, but for another that would fail late. */
export async function checkBundles(manifest: Manifest, staging: Staging, context: TaskContext) {
  if (isThisMachine(staging.machine)) return;
  const apps = manifest.apps.filter(({ language }) =>
    staging.apps.some((app) => app.language === language),
  );
  const options = { ...staging.machine, refresh: true, keep: true };
  const { runtimes } = await pinRuntimes({ ...manifest, apps }, options, context);
  const bundles = bundlesOf({ ...manifest, runtimes }, staging);
  for (const bundle of bundles) await checkForeignBundle(bundle, context);
}

function bundlesOf(manifest: Manifest, { apps, machine }: Staging): Bundle[] {
  const { config, root, slug, runtimes } = manifest;
  const bundled = manifest.apps.filter(({ id }) => apps.some((app) => app.id === id));
  return [...new Set(bundled.map((app) => app.language))].flatMap((language) => {
    const source = runtimes[language];
    if (source?.kind !== 'download') return [];
    const dependencies = bundled.flatMap((app) =>
      app.language === language ? app.dependencies : [],
    );
    const code = codeIn(language, { root, exclude: config.app.exclude });
    return { language, source, dependencies, code, config, root, slug, machine };
  });
}

/** They are built in now, so an export has no reason to ship their source. */
function forgetLocalSources(dependencies: Dependencies): void {
  if (dependencies.language === 'r') {
    for (const one of dependencies.packages) if (one.source?.kind === 'local') delete one.source;
  } else {
    dependencies.packages = dependencies.packages.map((one) =>
      one.path ? { name: one.name, requirement: one.name } : one,
    );
  }
}
