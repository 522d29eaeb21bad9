import path from 'node:path';
import { stageBundledRuntimes } from '../backends/native/bundle/bundles.js';
import { stageShinyliveApps } from '../backends/shinylive/stage.js';
import type { Manifest } from '../config/manifest.js';
import { pinRuntimes } from '../interpreters/download/pin.js';
import type { TaskContext } from '../system/task-context.js';
import { NODE_PLATFORMS, type Machine } from './build.js';

/** Adds what each strategy needs. The result's paths point into `payload` for what was added. */
export async function stageRuntimes(
  source: Manifest,
  payload: string,
  { platform, arch }: Machine,
  context: TaskContext,
): Promise<Manifest> {
  const pinned = await pinRuntimes(
    source,
    { platform: NODE_PLATFORMS[platform], arch, refresh: true },
    context,
  );
  const bundled = await stageBundledRuntimes(pinned, payload, context);
  return stageShinyliveApps(bundled, path.join(payload, 'shinylive'), context);
}
