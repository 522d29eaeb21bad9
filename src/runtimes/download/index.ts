import type { Manifest } from '../../config/manifest.js';
import type { TaskContext } from '../context.js';
import type { Download } from './download-file.js';
import type { PinOptions } from './pin.js';
import type { Unpacking } from './unpack/index.js';

// A launch imports this file, so all that a prepared app does not need is loaded on demand.
export { obtainRuntime, type ObtainedRuntime } from './obtain.js';

export const pinRuntimes = async (manifest: Manifest, options: PinOptions, context: TaskContext) =>
  (await import('./pin.js')).pinRuntimes(manifest, options, context);

export const downloadFile = async (download: Download, context: TaskContext) =>
  (await import('./download-file.js')).downloadFile(download, context);

export const unpackArchive = async (unpacking: Unpacking, context: TaskContext) =>
  (await import('./unpack/index.js')).unpackArchive(unpacking, context);
