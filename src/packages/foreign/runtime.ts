import fs from 'node:fs';
import path from 'node:path';
import {
  interpreterPath,
  rHome,
  runtimeLabel,
  type DownloadSource,
} from '../../interpreters/download/layout.js';
import { obtainRuntime } from '../../interpreters/download/obtain.js';
import { describeSystem, type SystemAndArch } from '../../interpreters/download/provider.js';
import { parseDescription } from '../../project/needs/description.js';
import { LANGUAGE_NAME, type Language } from '../../shared/states.js';
import { isFile, namesIn } from '../../system/files.js';
import { processorOf } from '../../system/native/native-file.js';
import type { TaskContext } from '../../system/task-context.js';
import { isOfSeries } from '../../system/versions.js';
import { textOf } from '../r/library.js';

/** An R or Python that this machine cannot run. All that we know of it is read from its files. */
export interface ForeignRuntime extends SystemAndArch {
  language: Language;
  version: string;
  /** Its folder in the cache. */
  root: string;
  /** Whether it is the author's archive, and not a provider's. */
  isOwnArchive: boolean;
}

export async function foreignRuntime(
  {
    language,
    source,
    isOwnArchive,
  }: Pick<ForeignRuntime, 'language' | 'isOwnArchive'> & {
    source: DownloadSource;
  },
  machine: SystemAndArch,
  context: TaskContext,
): Promise<ForeignRuntime> {
  const { platform } = machine;
  const { home: root } = await obtainRuntime(language, source, context, platform);
  const unfit = (cause: string) =>
    new Error(
      `The archive of ${runtimeLabel(language, source.version)} ${cause}. Name one for ${describeSystem(machine)} in dependencies.${language}.download_for, or remove dependencies.${language}.download.`,
    );
  // On Linux and macOS, Rscript is a shell script.
  const programs = [
    path.join(rHome(root), 'bin/exec/R'),
    path.join(root, interpreterPath(language, platform)),
  ];
  const arch = processorOf(programs.find(isFile)!) ?? machine.arch;
  // Windows on ARM runs what was built for x64.
  if (arch !== machine.arch && !(platform === 'win32' && arch === 'x64')) {
    throw unfit(`is built for ${arch}`);
  }
  const series = language === 'r' ? rVersion(root) : pythonSeries(root);
  if (!series && !/^\d/.test(source.version)) {
    throw unfit(`does not tell which version of ${LANGUAGE_NAME[language]} it holds`);
  }
  const version = !series || isOfSeries(source.version, series) ? source.version : series;
  return { language, version, root, platform, arch, isOwnArchive };
}

const rVersion = (root: string) =>
  parseDescription(textOf(path.join(rHome(root), 'library/base/DESCRIPTION'))).version;

/** From python313.dll on Windows, and from lib/python3.13 elsewhere. */
function pythonSeries(root: string): string | undefined {
  const names = [...namesIn(root), ...namesIn(path.join(root, 'lib'))].join('\n');
  const minor = /^python3\.?(\d+)(\.dll)?$/m.exec(names)?.[1];
  return minor && `3.${minor}`;
}

/** The folder of Python's standard library, whose name has a capital on Windows only. */
export function standardLibrary(root: string, series: string): string {
  const lib = path.join(root, namesIn(root).find((name) => /^lib$/i.test(name)) ?? 'Lib');
  const nested = path.join(lib, `python${series}`);
  return fs.existsSync(nested) ? nested : lib;
}

/** Names the packages that cannot be had for the runtime's machine, with the ways out. */
export function noBinaries(runtime: ForeignRuntime, names: string[]): Error {
  const { language, version } = runtime;
  const system = describeSystem(runtime);
  const [key, kind] = language === 'r' ? ['repos', 'binary package'] : ['index_urls', 'wheel'];
  return new Error(
    [
      `There is no ${kind} of ${[...new Set(names)].sort().join(', ')} for ${runtimeLabel(language, version)} and ${system}, and this machine cannot compile one. You can:`,
      `- ask for another version of the package, or of ${LANGUAGE_NAME[language]} (dependencies.${language}.version);`,
      `- add a repository that has one to dependencies.${language}.${key};`,
      `- export on ${system} (shinydesk init can write a GitHub Actions workflow that does);`,
      "- use --strategy auto-download, which needs a compiler on each user's computer.",
    ].join('\n'),
  );
}
