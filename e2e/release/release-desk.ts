import fs from 'node:fs';
import path from 'node:path';
import { expect, type Page } from '@playwright/test';
import type { Desk, Started } from '../support/desk.js';
import { placeholdersOf, type Placeholders } from './placeholders.js';
import { visit, type Visitor } from './visit.js';

/** Served as `/info`, it ends the search of `doctor` for a container engine. */
export const ENGINE_INFO = JSON.stringify({ OSType: 'linux', Architecture: 'x86_64' });

const BROWSER_FLAGS = [
  '--remote-debugging-port=0',
  '--use-fake-device-for-media-stream',
  '--password-store=basic',
];

/**
 * A built checkout of any release, driven from outside alone: by its command line, its API and
 * its window. The data folder and the cache are in their usual places below the desk's home.
 */
export class ReleaseDesk {
  readonly values: Placeholders;
  /** Where the release kept its cache. */
  readonly cache: string;

  /** All that would leave the machine goes to `server`. */
  constructor(
    readonly desk: Desk,
    readonly checkout: string,
    readonly server: string,
  ) {
    const proxies = ['http_proxy', 'https_proxy', 'HTTP_PROXY', 'HTTPS_PROXY'];
    Object.assign(desk.env, Object.fromEntries(proxies.map((name) => [name, server])), {
      no_proxy: '127.0.0.1',
      NO_PROXY: '127.0.0.1',
      SHELL: '/bin/sh',
      SHINYDESK_ENGINE_HOSTS: server.replace('http', 'tcp'),
      SHINYDESK_USER_DATA: undefined,
      SHINYDESK_CACHE: undefined,
    });
    this.cache = path.join(desk.home, '.cache', 'shinydesk');
    this.values = placeholdersOf(desk, server);
  }

  /** Where the release kept an app's data. */
  dataFolder(slug: string): string {
    return path.join(this.desk.home, '.config', 'shinydesk', slug);
  }

  cli(args: string[], env?: NodeJS.ProcessEnv) {
    return this.#startCli(args, env).finished;
  }

  /** The exit code and the output of a command with `--json`. */
  async json(...args: string[]): Promise<{ code: number | null; json: any }> {
    const { code, stdout, stderr } = await this.cli([...args, '--json']);
    expect(stdout, stderr).toMatch(/^\{/);
    return { code, json: JSON.parse(stdout) };
  }

  /** The value of an expression in which `api` is the package, as a script imports it. */
  async api(expression: string): Promise<unknown> {
    const link = path.join(this.desk.folder, 'node_modules', 'shinydesk');
    fs.mkdirSync(path.dirname(link), { recursive: true });
    if (!fs.existsSync(link)) fs.symlinkSync(this.checkout, link);
    const script = `import * as api from 'shinydesk'; console.log(JSON.stringify(await (${expression})))`;
    const started = this.desk.start(process.execPath, ['--input-type=module', '-e', script]);
    const { code, stdout, stderr } = await started.finished;
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  /** Opens a folder with `shinydesk run`, has `visitor` work in the app's page, and quits. */
  run(dir: string, visitor: Visitor): Promise<void> {
    return visit(this.#startCli(['run', dir, '--', ...BROWSER_FLAGS]), visitor);
  }

  /** The same for one app of an exported program. Unless the user `agrees`, a question is a failure. */
  open(program: string, app: string, visitor: Visitor, { agrees = false } = {}) {
    const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
    const started = this.desk.start(program, [`--app=${app}`, ...BROWSER_FLAGS, ...asRoot]);
    return visit(started, visitor, agrees);
  }

  #startCli(args: string[], env?: NodeJS.ProcessEnv): Started {
    const bin = path.join(this.checkout, 'bin', 'shinydesk.js');
    return this.desk.start(process.execPath, [bin, ...args], env);
  }
}

/** Gives 'live' where the page may use the device, and otherwise the name of the refusal. */
export const useDevice = (page: Page, kind: 'video' | 'audio'): Promise<string> =>
  page.evaluate(
    (wanted) =>
      navigator.mediaDevices.getUserMedia({ [wanted]: true }).then(
        (stream) => stream.getTracks()[0].readyState,
        (error) => error.name,
      ),
    kind,
  );
