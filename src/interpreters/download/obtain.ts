import fs from 'node:fs';
import path from 'node:path';
import type { RuntimeSource } from '../../config/manifest.js';
import type { Language } from '../../shared/states.js';
import { failureError } from '../../system/failure.js';
import type { TaskContext } from '../../system/task-context.js';
import {
  bundleLayout,
  interpreterPath,
  rHome,
  runtimeLabel,
  type DownloadSource,
} from './layout.js';
import { libraryDataEnv } from './system-libraries.js';

export interface ObtainedRuntime {
  /** Rscript or python. */
  executable: string;
  /** The folder that holds all of it: for a bundled one, its packages and pandoc too. */
  home: string;
  /** What it needs in its environment; `runtimeEnv` takes this as `privateEnv`. */
  env: Record<string, string>;
  /** Folders of bundled packages. */
  libraries: string[];
  /** The bundled pandoc program. */
  pandoc?: string;
}

/** A bundled runtime, or one from the cache, which is downloaded first if need be. */
export async function obtainRuntime(
  language: Language,
  source: RuntimeSource,
  context: TaskContext,
  platform = process.platform,
): Promise<ObtainedRuntime> {
  if (source.kind === 'bundled') return bundledRuntime(language, source);
  const folder = runtimeFolder(language, source, context, platform);
  if (!isDownloaded(language, source, context, platform)) {
    const { installRuntime } = await import('./install-runtime.js');
    await installRuntime(language, source, { folder, platform }, context);
  }
  if (language === 'r' && platform === 'darwin') preferOwnLibraries(rHome(folder));
  return runtimeAt(language, folder);
}

export const isDownloaded = (
  language: Language,
  source: RuntimeSource,
  context: TaskContext,
  platform = process.platform,
): boolean =>
  source.kind === 'bundled' ||
  fs.existsSync(
    path.join(
      runtimeFolder(language, source, context, platform),
      interpreterPath(language, platform),
    ),
  );

/** Named by its checksum alone, so that apps share it whichever mirror they name. */
function runtimeFolder(
  language: Language,
  { sha256 }: DownloadSource,
  { folders }: TaskContext,
  platform: NodeJS.Platform,
): string {
  const system = platform === process.platform ? '' : `-${platform}`;
  return path.join(folders.cache, 'runtimes', `${language}-${sha256.slice(0, 16)}${system}`);
}

const OWN_LIBRARIES = 'export DYLD_LIBRARY_PATH="${R_HOME}/lib"';

/**
 * CRAN's packages for macOS name the libraries of /Library/Frameworks/R.framework, which is absent
 * or another R. The loader looks in this variable's folder first. It has to be set by R's own
 * script, as macOS takes it from the environment of each shell.
 */
function preferOwnLibraries(home: string): void {
  const file = path.join(home, 'etc', 'ldpaths');
  if (!fs.existsSync(file) || fs.readFileSync(file, 'utf8').includes(OWN_LIBRARIES)) return;
  fs.appendFileSync(file, `\n${OWN_LIBRARIES}\n`);
}

function runtimeAt(language: Language, folder: string): ObtainedRuntime {
  // R compares R_HOME with its real path, and prints a warning when they differ.
  const home = fs.realpathSync.native(folder);
  const executable = path.join(home, interpreterPath(language));
  const own = language === 'r' ? rHome(home) : undefined;
  const env: Record<string, string> = own ? { R_HOME: own, RHOME: own } : { PYTHONNOUSERSITE: '1' };
  return { executable, home, env, libraries: [] };
}

function bundledRuntime(
  language: Language,
  { dir, version }: Extract<RuntimeSource, { kind: 'bundled' }>,
): ObtainedRuntime {
  const executable = path.join(bundleLayout(dir).runtime, interpreterPath(language));
  if (!fs.existsSync(executable)) {
    throw failureError('bundled-runtime-missing', {
      what: runtimeLabel(language, version),
      advice: 'advice.bundled-runtime-missing',
      log: `${executable}: no such file.`,
    });
  }
  const home = fs.realpathSync.native(dir);
  const { runtime, library, pandoc } = bundleLayout(home);
  const obtained = { ...runtimeAt(language, runtime), home, libraries: [library] };
  Object.assign(obtained.env, libraryDataEnv(home));
  return fs.existsSync(pandoc) ? { ...obtained, pandoc } : obtained;
}
