import path from 'node:path';
import type { Manifest } from '../config/manifest.js';
import type { TaskContext } from '../runtimes/context.js';
import { pinRuntimes } from '../runtimes/download/index.js';
import { stageShinyliveApps } from '../runtimes/shinylive/index.js';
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
  if (source.apps.some(({ strategy }) => strategy === 'bundled')) throw new Error('Not yet.');
  return stageShinyliveApps(pinned, path.join(payload, 'shinylive'), context);
}
