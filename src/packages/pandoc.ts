import path from 'node:path';
import type { SystemAndArch } from '../interpreters/download/provider.js';
import { userPath } from '../interpreters/find/login-path.js';
import { failureError } from '../system/failure.js';
import { isFile } from '../system/files.js';
import { expand, findProgram, homeFolder, pathFolders, splitPaths } from '../system/search-path.js';
import type { TaskContext } from '../system/task-context.js';
import { withDefaultIndex } from './python/default-index.js';
import { indexesOf, pipSettings, type Indexes } from './python/pip-settings.js';
import { obtainWheelProgram, wheelProgramPath } from './python/wheel-program.js';

/** The machine's own pandoc, or the one that was downloaded earlier. `SHINYDESK_PANDOC` names one. */
export async function findPandoc(context: TaskContext): Promise<string | undefined> {
  const { env } = context;
  const { platform, arch } = process;
  const downloaded = [wheelProgramPath({ program: 'pandoc', platform, arch }, context)];
  if (env.SHINYDESK_PANDOC) return [path.resolve(env.SHINYDESK_PANDOC), ...downloaded].find(isFile);
  return (
    findProgram('pandoc', [...splitPaths(env.RSTUDIO_PANDOC), ...pathFolders(env)]) ??
    pandocLocations(platform, arch, env, homeFolder(env)).flatMap(expand)[0] ??
    downloaded.find(isFile) ??
    findProgram('pandoc', splitPaths(await userPath(context)))
  );
}

/** A pandoc of our own in the cache, with its licence beside it. It may be for another platform. */
export async function obtainPandoc(
  options: Partial<SystemAndArch> & { indexes?: Indexes },
  context: TaskContext,
): Promise<string> {
  const { platform = process.platform, arch = process.arch, indexes } = options;
  const wanted = { project: 'pypandoc-binary', program: 'pandoc', platform, arch };
  const cached = wheelProgramPath(wanted, context);
  if (isFile(cached)) return cached;
  const settings = await withDefaultIndex(pipSettings(context.env, indexes), context);
  const sources = indexesOf(settings);
  if (sources.length === 0)
    throw failureError('pandoc-missing', { advice: 'advice.install-pandoc' });
  return obtainWheelProgram({ ...wanted, indexes: sources }, context);
}

/** Where pandoc's own installer, Quarto, RStudio and Positron put it. */
export function pandocLocations(
  platform: NodeJS.Platform,
  arch: string,
  env: NodeJS.ProcessEnv,
  home: string,
): string[] {
  const processor = arch === 'arm64' ? 'aarch64' : 'x86_64';
  const inQuarto = (...quartos: string[]) =>
    quartos.flatMap((quarto) => [`${quarto}/bin/tools/${processor}`, `${quarto}/bin/tools`]);
  if (platform === 'win32') {
    const parents = [
      env.ProgramFiles,
      env.LOCALAPPDATA,
      env.LOCALAPPDATA && `${env.LOCALAPPDATA}/Programs`,
    ];
    const quartos = ['Quarto', 'RStudio/resources/app/bin/quarto', 'Positron/resources/app/quarto'];
    const folders = ['Pandoc', ...inQuarto(...quartos), 'RStudio/bin/pandoc'];
    return parents.flatMap((parent) =>
      parent ? folders.map((folder) => path.win32.join(parent, folder, 'pandoc.exe')) : [],
    );
  }
  const folders =
    platform === 'darwin'
      ? [
          '/opt/homebrew/bin',
          ...inQuarto(
            '/Applications/quarto',
            `${home}/Applications/quarto`,
            '/Applications/RStudio.app/Contents/Resources/app/quarto',
            '/Applications/Positron.app/Contents/Resources/app/quarto',
          ),
        ]
      : inQuarto(
          '/opt/quarto',
          '/usr/lib/rstudio/resources/app/bin/quarto',
          '/usr/share/positron/resources/app/quarto',
        );
  return ['/usr/local/bin', '/usr/bin', ...folders].map((folder) => `${folder}/pandoc`);
}
