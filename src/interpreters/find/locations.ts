import path from 'node:path';
import type { Language } from '../../shared/states.js';
import type { Origin } from './origin.js';

export interface InstallLocation {
  /** A path to the interpreter, in which `*` stands for any one name. */
  pattern: string;
  origin: Origin;
}

type Row = [origin: Origin, ...segments: (string | undefined)[]];

const CONDA_NAMES = ['miniforge3', 'mambaforge', 'miniconda3', 'anaconda3', 'micromamba'];

/** Where installers put R and Python, for a launch whose PATH does not lead there. */
export function usualLocations(
  language: Language,
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
  home: string,
): InstallLocation[] {
  const paths = platform === 'win32' ? path.win32 : path.posix;
  const rows =
    platform === 'win32'
      ? windowsRows(language, env, home)
      : unixRows(language, platform, env, home);
  return rows.flatMap(([origin, ...segments]) =>
    segments.every((segment) => segment !== undefined)
      ? [{ origin, pattern: paths.join(...segments) }]
      : [],
  );
}

function unixRows(
  language: Language,
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
  home: string,
): Row[] {
  const program = language === 'r' ? 'bin/Rscript' : 'bin/python3';
  const isMac = platform === 'darwin';
  const brews = isMac ? ['/opt/homebrew', '/usr/local'] : ['/home/linuxbrew/.linuxbrew'];
  const condas = [...CONDA_NAMES.map((name) => `${home}/${name}`), '/opt/conda', '/opt/anaconda3'];
  const general: Row[] = [
    ...brews.map((prefix): Row => ['Homebrew', prefix, program]),
    ['origin.system', '/usr/local', program],
    ['origin.system', '/usr', program],
    ...(isMac ? [['MacPorts', '/opt/local', program] satisfies Row] : []),
    ...condas.map((prefix): Row => ['conda', prefix, program]),
    ...[...condas, `${home}/.conda`].map((prefix): Row => ['conda', prefix, 'envs/*', program]),
  ];
  if (language === 'r') {
    const versions = '/Library/Frameworks/R.framework/Versions';
    const own: Row[] = isMac
      ? [
          ['origin.r-framework', versions, 'Current/Resources', program],
          ['origin.r-framework', versions, '*/Resources', program],
        ]
      : [['rig', '/opt/R/*', program]];
    return [...own, ...general];
  }
  const data = env.XDG_DATA_HOME || `${home}/.local/share`;
  const own: Row = isMac
    ? ['python.org', '/Library/Frameworks/Python.framework/Versions/*', program]
    : ['origin.system', '/opt/python/*', program];
  return [
    own,
    ['pyenv', env.PYENV_ROOT || `${home}/.pyenv`, 'versions/*', program],
    ['uv', env.UV_PYTHON_INSTALL_DIR || `${data}/uv/python`, '*', program],
    ...brews.map((prefix): Row => ['Homebrew', prefix, 'opt/python@*/libexec/bin/python']),
    ...general,
  ];
}

function windowsRows(language: Language, env: NodeJS.ProcessEnv, home: string): Row[] {
  const programFiles = env.ProgramFiles ?? env.PROGRAMFILES ?? 'C:\\Program Files';
  const local = env.LOCALAPPDATA ?? `${home}\\AppData\\Local`;
  if (language === 'r') {
    return [
      ['origin.program-files', programFiles, 'R/*/bin/Rscript.exe'],
      ['origin.program-files', programFiles, 'R-aarch64/*/bin/Rscript.exe'],
      ['origin.user', local, 'Programs/R/*/bin/Rscript.exe'],
      ['origin.user', home, 'Documents/R/R-*/bin/Rscript.exe'],
      ['Scoop', home, 'scoop/apps/r/current/bin/Rscript.exe'],
    ];
  }
  const uv = env.UV_PYTHON_INSTALL_DIR ?? (env.APPDATA && `${env.APPDATA}\\uv\\python`);
  return [
    ['origin.user', local, 'Programs/Python/Python3*/python.exe'],
    ['origin.user', local, 'Python/pythoncore-*/python.exe'],
    ['origin.program-files', programFiles, 'Python3*/python.exe'],
    ['pyenv', home, '.pyenv/pyenv-win/versions/*/python.exe'],
    ['uv', uv, '*/python.exe'],
    ...[home, local, env.ProgramData].flatMap((parent) =>
      CONDA_NAMES.flatMap((name): Row[] => [
        ['conda', parent, name, 'python.exe'],
        ['conda', parent, name, 'envs/*/python.exe'],
      ]),
    ),
  ];
}
