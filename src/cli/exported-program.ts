import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** The executable of an exported program, or undefined for an author's folder. */
export function exportedExecutable(target: string): string | undefined {
  const stats = fs.statSync(target, { throwIfNoEntry: false });
  if (stats?.isFile()) {
    if (isExecutable(target)) return path.resolve(target);
    throw new Error(
      `${target} is neither a folder nor a program. Give the app's folder, or an exported ` +
        'executable; an archive or an installer has to be unpacked or installed first.',
    );
  }
  // For macOS, the dir target is a folder that holds the bundle.
  const bundles = stats ? fs.readdirSync(target).filter((name) => name.endsWith('.app')) : [];
  const layouts = [
    { payload: 'resources/shinydesk', programs: '.' },
    ...['.', ...bundles].map((bundle) => ({
      payload: `${bundle}/Contents/Resources/shinydesk`,
      programs: `${bundle}/Contents/MacOS`,
    })),
  ];
  const layout = layouts.find(({ payload }) => fs.existsSync(path.join(target, payload)));
  if (!layout) return undefined;
  const folder = path.resolve(target, layout.programs);
  return fs
    .readdirSync(folder)
    .filter((name) => !/^(chrome[-_]|Uninstall |lib.*\.so)/.test(name))
    .map((name) => path.join(folder, name))
    .find((file) => fs.statSync(file).isFile() && isExecutable(file));
}

/** A new user's environment, so that what works only on the author's machine fails here. */
export function withEmptyHome(env: NodeJS.ProcessEnv, home: string): NodeJS.ProcessEnv {
  const personal = /^(R_(LIBS|PROFILE|ENVIRON|USER)|PYTHON|VIRTUAL_ENV$|CONDA_|XDG_\w+_HOME$)/;
  return {
    // The display and the container engine must stay in reach, and are found through the real home.
    XAUTHORITY: path.join(os.homedir(), '.Xauthority'),
    DOCKER_CONFIG: path.join(os.homedir(), '.docker'),
    ...Object.fromEntries(Object.entries(env).filter(([name]) => !personal.test(name))),
    HOME: home,
    ...(process.platform === 'win32' && { APPDATA: home, LOCALAPPDATA: home, R_USER: home }),
  };
}

const isExecutable = (file: string): boolean =>
  process.platform === 'win32' ? /\.exe$/i.test(file) : (fs.statSync(file).mode & 0o111) !== 0;
