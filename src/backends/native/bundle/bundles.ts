import path from 'node:path';
import type { Dependencies } from '../../../config/dependencies.js';
import type { Manifest } from '../../../config/manifest.js';
import { pinRuntimes } from '../../../interpreters/download/pin.js';
import { removeTree } from '../../../system/moving.js';
import type { TaskContext } from '../../../system/task-context.js';
import type { Bundle } from './stage.js';

/** Builds each bundled runtime, with its packages, at `<destination>/runtime-<language>`. */
export function stageBundledRuntimes(
  manifest: Manifest,
  destination: string,
  context: TaskContext,
): Promise<Manifest> {
  return withBundles(manifest, context, async (bundle) => {
    const dir = path.resolve(destination, `runtime-${bundle.language}`);
    const { stageBundle } = await import('./stage.js');
    await removeTree(dir);
    try {
      await stageBundle(bundle, dir, context);
    } catch (error) {
      await removeTree(dir);
      throw error;
    }
    return dir;
  });
}

/** The same for `run`: built in the cache, and again only when what goes into it has changed. */
export function bundleForRun(manifest: Manifest, context: TaskContext): Promise<Manifest> {
  return withBundles(manifest, context, async (bundle) =>
    (await import('./cached-bundle.js')).cachedBundle(bundle, context),
  );
}

async function withBundles(
  manifest: Manifest,
  context: TaskContext,
  build: (bundle: Bundle) => Promise<string>,
): Promise<Manifest> {
  const result = structuredClone(manifest);
  const bundled = result.apps.filter(({ strategy }) => strategy === 'bundled');
  if (bundled.some(({ language }) => !result.runtimes[language])) {
    const { platform, arch } = process;
    result.runtimes = (await pinRuntimes(manifest, { platform, arch }, context)).runtimes;
  }
  const { config, root, slug } = manifest;
  for (const language of ['r', 'python'] as const) {
    const apps = bundled.filter((app) => app.language === language);
    const source = result.runtimes[language];
    if (apps.length === 0 || source?.kind !== 'download') continue;
    const dependencies = apps.map((app) => app.dependencies);
    const dir = await build({ language, source, dependencies, config, root, slug });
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
