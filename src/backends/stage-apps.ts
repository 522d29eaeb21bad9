import type { Manifest } from '../config/manifest.js';
import { pinRuntimes, type PinOptions } from '../interpreters/download/pin.js';
import type { TaskContext } from '../system/task-context.js';
import { strategiesOf, strategyOf } from './strategies.js';

/** Has each strategy add what its apps need: to `payload` for an export, else to the cache. */
export async function stageApps(
  manifest: Manifest,
  { payload, ...machine }: Pick<PinOptions, 'platform' | 'arch'> & { payload?: string },
  context: TaskContext,
): Promise<Manifest> {
  const apps = manifest.apps.filter((app) => strategyOf(app).needs.pinnedRuntime);
  const options = { ...machine, refresh: payload !== undefined };
  const { runtimes } = await pinRuntimes({ ...manifest, apps }, options, context);
  let staged = { ...manifest, runtimes };
  for (const [name, strategy] of strategiesOf(manifest.apps)) {
    const own = staged.apps.filter((app) => app.strategy === name);
    staged = await strategy.stage(staged, { apps: own, machine, payload }, context);
  }
  return staged;
}

/** Has each strategy say whether its apps can be staged for a machine. */
export async function checkMachine(
  manifest: Manifest,
  machine: Pick<PinOptions, 'platform' | 'arch'>,
  context: TaskContext,
): Promise<void> {
  for (const [name, strategy] of strategiesOf(manifest.apps)) {
    const apps = manifest.apps.filter((app) => app.strategy === name);
    await strategy.checkMachine?.(manifest, { apps, machine }, context);
  }
}
