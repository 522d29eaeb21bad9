import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../../src/system/failure.js';
import { enterRoot } from '../support/debian-root.js';
import { test as base } from '../support/fixtures.js';
import { rigFolder, root } from '../support/paths.js';
import { rigPart } from '../support/rig.js';
import { wineSystem } from './parts.js';

/** The profile, and so the temporary folder, has a space and letters outside any one code page. */
const USER = 'Zoë 测试';

/** Starts a program of the Wine root. Windows' Node and Python take files as streams, not pipes. */
async function startInRoot(prefix: string, command: string[], env: NodeJS.ProcessEnv, log: string) {
  const output = fs.openSync(log, 'w');
  const child = spawn('bwrap', [...enterRoot(await wineSystem(), [root, rigFolder]), ...command], {
    cwd: prefix,
    stdio: ['ignore', output, output],
    env: {
      PATH: '/usr/bin:/bin:/usr/lib/wine',
      LANG: 'C.UTF-8',
      USER,
      HOME: prefix,
      WINEPREFIX: prefix,
      WINEDEBUG: '-all',
      // The debugger would wait for ever after a crash. Nothing of ours may need PowerShell.
      WINEDLLOVERRIDES: 'mscoree,mshtml,winedbg.exe,winemenubuilder.exe,powershell.exe=',
      ...env,
    },
  });
  fs.closeSync(output);
  // A program that is ended after its test may find the log gone.
  const printed = () => attempt(() => fs.readFileSync(log, 'utf8')) ?? '';
  return { finished: once(child, 'exit').then(([code]) => ({ code, output: printed() })) };
}

/** A Windows on which nothing has been installed. */
export const freshPrefix = (): Promise<string> =>
  rigPart('wine-prefix-1', async (prefix) => {
    const boot = ['sh', '-c', 'wine wineboot --init && wineserver --wait'];
    const started = await startInRoot(prefix, boot, {}, path.join(prefix, 'boot.log'));
    const { code, output } = await started.finished;
    if (code !== 0) throw new Error(`Wine could not be set up: ${output}`);
  });

/** One Windows machine for one test. Paths are this machine's unless they are said to be its. */
export class Wine {
  readonly profile: string;
  #runs = 0;

  constructor(
    readonly prefix: string,
    private readonly screenEnv: NodeJS.ProcessEnv,
  ) {
    this.profile = path.join(prefix, 'drive_c', 'users', USER);
  }

  /** The system's folder is large, and is shared. The registry and the profile are its own. */
  async install(): Promise<void> {
    const fresh = await freshPrefix();
    const system = path.join('drive_c', 'windows');
    const shared = [system, 'wineserver'].map((name) => path.join(fresh, name));
    const filter = (file: string) => !shared.includes(file);
    fs.cpSync(fresh, this.prefix, { recursive: true, verbatimSymlinks: true, filter });
    fs.symlinkSync(path.join(fresh, system), path.join(this.prefix, system));
    // Otherwise Windows would shut down, and take any stray process along, between two programs.
    await this.#host(['wineserver', '--persistent']);
  }

  /** The path as Windows has it. */
  path(file: string): string {
    const onC = path.relative(path.join(this.prefix, 'drive_c'), file);
    return (onC.startsWith('..') ? `Z:${file}` : `C:/${onC}`).replaceAll('/', '\\');
  }

  start(command: string[], env: NodeJS.ProcessEnv = {}) {
    return startInRoot(this.prefix, ['wine', ...command], { ...this.screenEnv, ...env }, this.#log);
  }

  async run(command: string[], env?: NodeJS.ProcessEnv) {
    return (await this.start(command, env)).finished;
  }

  /** The programs that run, Windows' own aside. `pid` is this machine's id for the process. */
  processes(): { pid: number; command: string }[] {
    const read = (pid: string, name: string) =>
      attempt(() => fs.readFileSync(`/proc/${pid}/${name}`, 'utf8')) ?? '';
    return fs
      .readdirSync('/proc')
      .filter((pid) => read(pid, 'environ').includes(`WINEPREFIX=${this.prefix}\0`))
      .map((pid) => ({ pid: Number(pid), command: read(pid, 'cmdline').replaceAll('\0', ' ') }))
      .filter(({ command }) => /^[a-z]:\\(?!windows\\)/i.test(command));
  }

  /** What the user's temporary folder holds of ours. */
  temporaryFiles(): string[] {
    const names = fs.readdirSync(path.join(this.profile, 'AppData', 'Local', 'Temp'));
    return names.filter((name) => name.startsWith('shinydesk'));
  }

  /** Records a Python as its installer does. */
  async registerPython(folder: string): Promise<void> {
    const key = 'HKCU\\Software\\Python\\PythonCore\\3.13\\InstallPath';
    const { code, output } = await this.run(['reg', 'add', key, '/ve', '/d', this.path(folder)]);
    if (code !== 0) throw new Error(output);
  }

  async shutDown(): Promise<void> {
    await this.#host(['sh', '-c', 'wineserver --kill; wineserver --wait']);
  }

  async #host(command: string[]) {
    return (await startInRoot(this.prefix, command, {}, this.#log)).finished;
  }

  get #log(): string {
    return path.join(this.prefix, `run-${++this.#runs}.log`);
  }
}

export const test = base.extend<{ wine: Wine }>({
  wine: [
    async ({ desk, display }, use) => {
      const wine = new Wine(path.join(desk.folder, 'wine'), display.env);
      await wine.install();
      await use(wine);
      await wine.shutDown();
    },
    // The first one on a machine installs a Debian.
    { timeout: 900_000 },
  ],
});
