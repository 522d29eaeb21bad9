import fs from 'node:fs';
import path from 'node:path';
import type { Language } from '../shared/states.js';
import { joinPaths, pathFolders, pathKey, splitPaths } from '../system/search-path.js';
import type { TaskContext } from '../system/task-context.js';
import { utf8Locale } from './locale.js';

export interface RuntimeLayout {
  language: Language;
  executable: string;
  /** Package folders that go before the interpreter's own. */
  libraries?: string[];
  /** Set for a bundled or downloaded runtime: the variables that it needs. */
  privateEnv?: Record<string, string>;
  /** The pandoc program. */
  pandoc?: string;
  /** What the login shell adds to PATH. */
  loginFolders?: string[];
  appDir?: string;
}

const LOOPBACK = ['localhost', '127.0.0.1', '::1'];
const LEAKS =
  /^(R_(LIBS|PROFILE|ENVIRON).*|R_?HOME|R_ARCH|R_(SHARE|INCLUDE|DOC)_DIR|PYTHON(PATH|HOME|USERBASE|STARTUP|PLATLIBDIR|EXECUTABLE|PYCACHEPREFIX|OPTIMIZE|DONTWRITEBYTECODE)|VIRTUAL_ENV|CONDA_PREFIX)$/i;

/** The whole environment for an interpreter: the user's, made fit for this runtime. */
export function runtimeEnv(
  layout: RuntimeLayout,
  context: Pick<TaskContext, 'env'> & Partial<Pick<TaskContext, 'folders'>>,
  platform: NodeJS.Platform = process.platform,
): NodeJS.ProcessEnv {
  const { language, privateEnv, pandoc } = layout;
  const inherited = Object.entries(context.env).filter(([key]) => !privateEnv || !LEAKS.test(key));
  const env = { ...Object.fromEntries(inherited), ...privateEnv };
  Object.assign(env, utf8Locale(env, platform), directLoopback(env, platform));
  env[pathKey(env)] = joinPaths(searchPath(layout, env, platform));
  if (pandoc) env.RSTUDIO_PANDOC = path.dirname(pandoc);
  if (pandoc && language === 'python') env.PYPANDOC_PANDOC ??= pandoc;
  return language === 'r' ? forR(layout, env, context.folders?.resources) : forPython(layout, env);
}

/**
 * On Windows, R's bin\Rscript.exe starts the real one through cmd.exe, which cannot work in a
 * network folder and reads `&` and `%` in arguments. This gives the real one.
 */
export function withoutCmd(executable: string): string {
  if (!/[\\/]bin[\\/]Rscript\.exe$/i.test(executable)) return executable;
  const real = path.join(path.dirname(executable), 'x64', 'Rscript.exe');
  return fs.existsSync(real) ? real : executable;
}

export const extraLibraries = (language: Language, env: NodeJS.ProcessEnv): string[] =>
  splitPaths(language === 'r' ? env.SHINYDESK_EXTRA_R_LIBS : env.SHINYDESK_EXTRA_PYTHON_PATH);

function forR(layout: RuntimeLayout, env: NodeJS.ProcessEnv, resources?: string) {
  const { libraries = [], privateEnv, appDir } = layout;
  const ours = [...libraries, ...extraLibraries('r', env)];
  if (ours.length > 0) {
    env.R_LIBS = joinPaths([...ours, ...splitPaths(env.R_LIBS)]);
    // An .Renviron can replace R_LIBS, so the launch script adds these once more.
    env.SHINYDESK_R_LIBS = joinPaths(ours);
  }
  // The lock file is honoured already. renv itself would hide our library and go online.
  env.RENV_CONFIG_AUTOLOADER_ENABLED = 'FALSE';
  // An R that started us leaves R_HOME set, which makes another R warn or load the wrong files.
  if (!privateEnv) delete env.R_HOME;
  // Ours runs the app's, without the lines that would stop R on a user's computer.
  if (resources && appDir && fs.existsSync(path.join(appDir, '.Rprofile')))
    env.R_PROFILE_USER ||= path.join(resources, 'launch', 'r', 'Rprofile');
  if (!privateEnv) return env;
  // "NULL" is R's word for none. The app's own start-up files count; the user's do not.
  env.R_LIBS_USER ??= 'NULL';
  env.R_LIBS_SITE ??= 'NULL';
  env.R_PROFILE_USER ??= 'NULL';
  env.R_ENVIRON_USER = appDir ? path.join(appDir, '.Renviron') : 'NULL';
  return env;
}

function forPython({ libraries = [], privateEnv }: RuntimeLayout, env: NodeJS.ProcessEnv) {
  const ours = [...libraries, ...extraLibraries('python', env)];
  if (ours.length > 0) {
    env.PYTHONPATH = [joinPaths(ours), env.PYTHONPATH].filter(Boolean).join(path.delimiter);
  }
  env.PYTHONUTF8 = '1';
  if (privateEnv) env.PYTHONNOUSERSITE = '1';
  return env;
}

/** The runtime's folder comes first, so that a child process which starts R or Python gets it. */
function searchPath(layout: RuntimeLayout, env: NodeJS.ProcessEnv, platform: NodeJS.Platform) {
  const current = [...pathFolders(env), ...(layout.loginFolders ?? [])];
  const own = path.dirname(layout.executable);
  // Moving a folder like /usr/bin up would change which of the user's other programs is taken.
  const lead = (folder: string) => (current.includes(folder) ? [] : [folder]);
  const condaLibraries = platform === 'win32' ? [path.join(own, 'Library', 'bin')] : [];
  return [
    ...(layout.privateEnv ? [own] : lead(own)),
    ...(layout.pandoc ? lead(path.dirname(layout.pandoc)) : []),
    ...current,
    ...(layout.language === 'python' ? condaLibraries : []),
    // R starts through a shell script that needs `sed` and `uname`, whatever the user's PATH is.
    ...(platform === 'win32' ? [] : ['/usr/bin', '/bin']),
  ];
}

/** The variables that keep loopback from going through a proxy. */
export function directLoopback(
  env: NodeJS.ProcessEnv,
  platform: NodeJS.Platform,
): NodeJS.ProcessEnv {
  // Alone, no_proxy would make Python overlook the proxy in the system's settings.
  if (!namesProxy(env)) return {};
  const listed = [env.no_proxy, env.NO_PROXY].flatMap((list) => list?.split(',') ?? []);
  const hosts = listed.map((host) => host.trim()).filter(Boolean);
  const value = hosts.includes('*') ? '*' : [...new Set([...hosts, ...LOOPBACK])].join(',');
  return platform === 'win32' ? { NO_PROXY: value } : { no_proxy: value, NO_PROXY: value };
}

export const namesProxy = (env: NodeJS.ProcessEnv): boolean =>
  Object.keys(env).some((key) => /^(https?|all)_proxy$/i.test(key));
