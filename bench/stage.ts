import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import getPort from 'get-port';
import { electronDist, electronExecutable } from '../e2e/support/electron.js';
import { makeTempFolder, removeFolder, writeFiles, type Files } from '../e2e/support/files.js';
import { resources, root } from '../e2e/support/paths.js';
import { shinyPython } from '../e2e/support/python.js';
import { startVirtualDisplay } from '../src/cli/display.js';
import { rootFlags, type ShellCommand } from '../src/cli/shell-process.js';
import type { Language } from '../src/shared/states.js';
import { ONE_OUTPUT_APPS } from './apps.js';
import { watchScreen, type Sight } from './screen-watch.js';

const exec = promisify(execFile);

export type Stage = Awaited<ReturnType<typeof openStage>>;

/** A watched display, on which exported apps and the floor are launched alike. Linux only. */
export async function openStage() {
  const folder = makeTempFolder();
  const display = await startVirtualDisplay(resources, ['-fbdir', folder]);
  const screen = watchScreen(path.join(folder, 'Xvfb_screen0'));
  const python = await shinyPython();
  const env = {
    ...process.env,
    ...display.env,
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    PATH: `${path.dirname(python)}:${process.env.PATH}`,
    LANG: 'C.UTF-8',
  };

  async function exported(name: string, files: Files, strategy = 'system'): Promise<ShellCommand> {
    const dir = writeFiles(path.join(folder, name), files);
    const cli = [path.join(root, 'bin', 'shinydesk.js'), 'export', dir, `${dir}-out`, '--json'];
    const options = [
      `--strategy=${strategy}`,
      '--target=dir',
      `--electron-dist=${await electronDist()}`,
    ];
    const { stdout } = await exec(process.execPath, [...cli, ...options]);
    const [{ path: executable }] = (JSON.parse(stdout) as { artifacts: [{ path: string }] })
      .artifacts;
    return { executable, args: [], env: { ...env, SHINYDESK_USER_DATA: `${dir}-data` } };
  }

  async function floor(
    language: Language,
    { onCue = false, files = ONE_OUTPUT_APPS[language], interpreter = python } = {},
  ): Promise<ShellCommand> {
    const dir = writeFiles(fs.mkdtempSync(path.join(folder, 'floor-')), files);
    const port = String(await getPort({ host: '127.0.0.1' }));
    const command =
      language === 'r'
        ? ['Rscript', '-e', `shiny::runApp(commandArgs(TRUE), port = ${port})`, dir]
        : [
            interpreter,
            '-m',
            'shiny',
            'run',
            '--port',
            port,
            '--no-dev-mode',
            path.join(dir, 'app.py'),
          ];
    const settings = {
      FLOOR_COMMAND: JSON.stringify(command),
      FLOOR_PORT: port,
      FLOOR_USER_DATA: `${dir}-data`,
      FLOOR_ON_CUE: onCue ? '1' : '',
      TMPDIR: folder,
    };
    const args = [path.join(root, 'bench', 'floor')];
    return { executable: await electronExecutable(), args, env: { ...env, ...settings } };
  }

  /** Launches, waits for a sight, lets `then` look at the running app, and quits. */
  async function launch<T>(
    command: ShellCommand,
    sight: Sight,
    then: (times: Record<Sight, number>, pid: number) => T | Promise<T>,
  ): Promise<T> {
    const seen = screen.until(sight);
    const child = spawn(command.executable, [...command.args, ...rootFlags()], {
      env: command.env,
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const exited = once(child, 'exit');
    try {
      return await then(await seen, child.pid ?? 0);
    } finally {
      if (child.connected) child.disconnect();
      await exited;
      await delay(300);
    }
  }

  return {
    exported,
    floor,
    launch,
    screen,
    xdotool: (...args: string[]) => exec('xdotool', args, { env }),
    async close() {
      screen.close();
      await display.close();
      removeFolder(folder);
    },
  };
}
