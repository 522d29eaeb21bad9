import path from 'node:path';
import type { Dependencies } from '../../../config/dependencies.js';
import type { Manifest } from '../../../config/manifest.js';
import type { TaskContext } from '../../../system/task-context.js';
import type { Staging } from '../../strategy.js';
import { cachedBundle } from './cached-bundle.js';
import { stageBundle } from './stage.js';

/** Builds a runtime with its packages for each language: in the payload, or for `run` in the cache. */
export async function stageBundles(
  manifest: Manifest,
  { apps, payload }: Staging,
  context: TaskContext,
): Promise<Manifest> {
  const result = structuredClone(manifest);
  const { config, root, slug } = manifest;
  const bundled = result.apps.filter(({ id }) => apps.some((app) => app.id === id));
  for (const language of new Set(bundled.map((app) => app.language))) {
    const source = result.runtimes[language];
    if (source?.kind !== 'download') continue;
    const dependencies = bundled.flatMap((app) =>
      app.language === language ? app.dependencies : [],
    );
    const bundle = { language, source, dependencies, config, root, slug };
    const dir = payload
      ? path.resolve(payload, `runtime-${language}`)
      : await cachedBundle(bundle, context);
    if (payload) await stageBundle(bundle, dir, context);
    result.runtimes[language] = { kind: 'bundled', version: source.version, dir };
    for (const list of dependencies) forgetLocalSources(list);
  }
  return result;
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
