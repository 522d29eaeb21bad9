import { spawn, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { _electron } from '@playwright/test';
import { commandContext } from '../../src/cli/command-context.js';
import { readFolder, shellCommandFor, type FolderOptions } from '../../src/cli/folder-launch.js';
import { rootFlags } from '../../src/cli/shell-process.js';
import { readConfigFile } from '../../src/config/read-config.js';
import { within } from '../../src/system/waiting.js';
import { electronDist, electronExecutable } from './electron.js';
import { makeTempFolder, removeFolder, writeFiles, type Files } from './files.js';
import { LaunchedShell } from './launched-shell.js';
import { rememberPort, reservePort, type OwnPort } from './own-port.js';
import { root } from './paths.js';
import { shinyPython } from './python.js';

export interface LaunchOptions extends FolderOptions {
  /** Added to the desk's environment; undefined removes a variable. */
  env?: NodeJS.ProcessEnv;
  args?: string[];
  /** CommonJS that runs in the main process before the shell does. */
  prelude?: string;
}

export interface Finished {
  code: number | null;
  stdout: string;
  stderr: string;
}

export type Started = Pick<Finished, 'stdout' | 'stderr'> & {
  child: ChildProcess;
  finished: Promise<Finished>;
};

/** One user's machine for one test: an empty home, and all that the test starts in it. */
export class Desk {
  readonly folder = makeTempFolder();
  readonly home = path.join(this.folder, 'home');
  readonly userData = path.join(this.folder, 'user-data');
  readonly cache = path.join(this.folder, 'cache');
  readonly temp = path.join(this.folder, 'tmp');
  env: NodeJS.ProcessEnv = {};
  #shells: LaunchedShell[] = [];
  #started: Started[] = [];
  #ownPort: OwnPort;

  private constructor(ownPort: OwnPort) {
    this.#ownPort = ownPort;
  }

  /** Apps here take it in place of the default, for which tests that run side by side would race. */
  get port(): number {
    return this.#ownPort.port;
  }

  /** A Python with Shiny comes first on the desk's PATH. */
  static async open(screenEnv: Record<string, string>): Promise<Desk> {
    const desk = new Desk(await reservePort());
    for (const folder of [desk.home, desk.temp]) fs.mkdirSync(folder);
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(XDG_|WAYLAND_|DBUS_|NODE_OPTIONS|FORCE_COLOR)/.test(name),
    );
    desk.env = {
      ...Object.fromEntries(inherited),
      ...screenEnv,
      HOME: desk.home,
      TMPDIR: desk.temp,
      PATH: [path.dirname(await shinyPython()), process.env.PATH].join(path.delimiter),
      // Keeps Chromium from starting a session bus that would outlive the test.
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
      SHINYDESK_USER_DATA: desk.userData,
      SHINYDESK_CACHE: desk.cache,
      SHINYDESK_ELECTRON_DIST: await electronDist(),
    };
    return desk;
  }

  /** Writes an app's folder, and gives its path. */
  writeApp(files: Files, name = 'my-app'): string {
    const dir = writeFiles(path.join(this.folder, name), files);
    this.givePort(dir, this.env.SHINYDESK_USER_DATA);
    return dir;
  }

  /** Has the apps of a folder take the desk's port whenever they run with this data folder. */
  givePort(dir: string, dataFolder: string | undefined): void {
    if (dataFolder) rememberPort(this.port, dataFolder, readConfigFile(dir, []).config);
  }

  /** Opens a folder as `shinydesk run` does, but under Playwright. */
  async launch(dir: string, options: LaunchOptions = {}): Promise<LaunchedShell> {
    const manifest = await readFolder(dir, options, () => {});
    const env = { ...this.env, ...options.env };
    if (env.SHINYDESK_USER_DATA) rememberPort(this.port, env.SHINYDESK_USER_DATA, manifest.config);
    const context = { ...commandContext({ print() {} }), env };
    context.folders = { ...context.folders, userData: this.userData, cache: this.cache };
    const command = await shellCommandFor(manifest, this.folder, context);
    if (options.prelude) {
      const main = `${options.prelude}\nrequire(${JSON.stringify(command.args[0])});`;
      command.args[0] = writeFiles(path.join(this.folder, 'prelude'), {
        'index.js': main,
        'package.json': '{"main": "index.js"}',
      });
    }
    const app = options.app ? [`--app=${options.app}`] : [];
    const electron = await _electron.launch({
      executablePath: await electronExecutable(),
      args: [...command.args, ...app, ...rootFlags(), ...(options.args ?? [])],
      env: JSON.parse(JSON.stringify(command.env)),
      chromiumSandbox: rootFlags().length === 0,
      // Otherwise Playwright forces the light theme.
      colorScheme: null,
      timeout: 120_000,
    });
    // On Windows, Playwright's child is a command shell. Elsewhere, asking this early can get lost.
    const pid =
      process.platform === 'win32'
        ? await electron.evaluate(() => process.pid)
        : electron.process().pid!;
    const shell = new LaunchedShell(electron, env.SHINYDESK_USER_DATA ?? this.userData, pid);
    this.#shells.push(shell);
    return shell;
  }

  /** Starts any program in the desk's environment. It is ended after the test. */
  start(command: string, args: string[], env: NodeJS.ProcessEnv = {}): Started {
    const child = spawn(command, args, { env: { ...this.env, ...env }, cwd: this.folder });
    const finished = new Promise<Finished>((resolve, reject) => {
      child.once('error', reject);
      child.once('close', (code) =>
        resolve({ code, stdout: started.stdout, stderr: started.stderr }),
      );
    });
    const started: Started = { child, finished, stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (started.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (started.stderr += text));
    this.#started.push(started);
    return started;
  }

  startCli(args: string[], env?: NodeJS.ProcessEnv): Started {
    return this.start(process.execPath, [path.join(root, 'bin', 'shinydesk.js'), ...args], env);
  }

  /** Runs the built command line to its end. */
  cli(args: string[], env?: NodeJS.ProcessEnv): Promise<Finished> {
    return this.startCli(args, env).finished;
  }

  /** The logs of the shells that were launched. */
  logs(): string {
    return [...new Set(this.#shells.map((shell) => shell.log()))].join('\n');
  }

  async close(): Promise<void> {
    for (const shell of this.#shells.filter(({ isRunning }) => isRunning)) {
      await within(15_000, shell.quit());
      if (shell.isRunning) process.kill(shell.pid, 'SIGKILL');
    }
    for (const { child, finished } of this.#started) {
      child.kill();
      await within(15_000, finished).catch(() => {});
      child.kill('SIGKILL');
    }
    this.#ownPort.release();
    removeFolder(this.folder);
  }
}
