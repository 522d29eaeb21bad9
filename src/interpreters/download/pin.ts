import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Manifest } from '../../config/manifest.js';
import type { Config } from '../../config/schema.js';
import type { Language } from '../../shared/states.js';
import { isWebAddress, printable } from '../../system/download/secure-fetch.js';
import { resolveTyped } from '../../system/files.js';
import type { TaskContext } from '../../system/task-context.js';
import { checkLocalArchive } from './install-runtime.js';
import { runtimeLabel, UNKNOWN_VERSION, type DownloadSource } from './layout.js';
import type { SystemAndArch } from './provider.js';
import { resolvePin } from './resolve-pin.js';

export interface PinOptions extends SystemAndArch {
  /** For a manifest that is shipped: ask the provider even when a pin is cached. */
  refresh?: boolean;
  /** The runtime is about to be bundled, so an archive that had to be downloaded is kept. */
  keep?: boolean;
}

/** Fixes the version, address and SHA-256 of the runtime for each language of its apps. */
export async function pinRuntimes(
  manifest: Manifest,
  options: PinOptions,
  context: TaskContext,
): Promise<Manifest> {
  const runtimes: Manifest['runtimes'] = {};
  for (const language of ['r', 'python'] as const) {
    const request = requestOf(manifest, language, options);
    if (!request) continue;
    runtimes[language] =
      (await ownArchive(manifest, language, options)) ??
      (await resolvePin({ ...request, keep: options.keep }, options.refresh ?? false, context));
  }
  return { ...manifest, runtimes };
}

/** A suite shares one runtime for each language, which must suit all of its apps. */
function requestOf(manifest: Manifest, language: Language, target: SystemAndArch) {
  const apps = manifest.apps.filter((app) => app.language === language);
  if (apps.length === 0) return undefined;
  const constraints = apps.flatMap((app) => app.dependencies.runtimeConstraint?.trim() || []);
  const isOneVersion = (constraint: string) => /^\d/.test(constraint);
  return {
    language,
    platform: target.platform,
    arch: target.arch,
    version: manifest.config.dependencies[language].version,
    preferred: constraints.find(isOneVersion),
    range: constraints.filter((constraint) => !isOneVersion(constraint)).join(','),
  };
}

/** The author's archive for a machine, if the config names one. */
export function ownArchiveOf(
  config: Config,
  language: Language,
  { platform, arch }: SystemAndArch,
) {
  const { download, download_for: each } = config.dependencies[language];
  const system = { win32: 'win', darwin: 'mac' }[platform as string] ?? platform;
  return each?.[`${system}-${arch}`] ?? download;
}

async function ownArchive(
  manifest: Manifest,
  language: Language,
  { refresh, ...machine }: PinOptions,
): Promise<DownloadSource | undefined> {
  const stated = manifest.config.dependencies[language].version;
  const download = ownArchiveOf(manifest.config, language, machine);
  if (!download) return undefined;
  const { url: typed, sha256 } = download;
  const url = isWebAddress(typed)
    ? typed
    : resolveTyped(manifest.root, /^file:/i.test(typed) ? fileURLToPath(typed) : typed);
  const named = /\d+\.\d+\.\d+/.exec(path.basename(printable(url)))?.[0];
  const version = named ?? (stated && stated !== 'latest' ? stated : UNKNOWN_VERSION);
  if (refresh && !isWebAddress(url)) {
    await checkLocalArchive(url, sha256, runtimeLabel(language, version));
  }
  return { kind: 'download', version, url, sha256 };
}
