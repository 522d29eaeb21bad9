import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium, expect, type Page } from '@playwright/test';
import type { Desk } from '../support/desk.js';
import { descendantsOf, isAlive } from '../support/processes.js';

const isRoot = process.getuid?.() === 0;
const NOBODY = 65_534;

/** Starts a program as someone who is not root, in an empty home. */
export function startAsUser(desk: Desk, command: string[], env: NodeJS.ProcessEnv = {}) {
  const home = fs.mkdtempSync(path.join(desk.folder, 'user-'));
  const authority = path.join(home, '.Xauthority');
  fs.copyFileSync(desk.env.XAUTHORITY!, authority);
  fs.chmodSync(desk.folder, 0o755);
  if (isRoot) for (const file of [home, authority]) fs.chownSync(file, NOBODY, NOBODY);
  const own = { HOME: home, TMPDIR: home, XAUTHORITY: authority, PATH: '/usr/bin:/bin' };
  const unset = { SHINYDESK_USER_DATA: undefined, SHINYDESK_CACHE: undefined };
  const drop = isRoot ? [`--reuid=${NOBODY}`, `--regid=${NOBODY}`, '--clear-groups'] : [];
  return desk.start('setpriv', [...drop, ...command], { ...own, ...unset, ...env });
}

/** Opens a shipped program as such a user, and gives its window. */
export async function openAsUser(desk: Desk, command: string[], env?: NodeJS.ProcessEnv) {
  const started = startAsUser(desk, [...command, '--remote-debugging-port=0'], env);
  await expect.poll(() => started.stderr).toContain('DevTools listening on');
  const browser = await chromium.connectOverCDP(/ws:\/\/\S+/.exec(started.stderr)![0]);
  const [context] = browser.contexts();
  const appPage = () => context!.pages().find((page) => page.url().startsWith('http'));
  await expect.poll(appPage, { message: started.stderr, timeout: 120_000 }).toBeDefined();
  const processes = descendantsOf(started.child.pid!);
  return {
    started,
    browser,
    processes,
    page: appPage()!,
    /** Quits, and sees that no process stays. */
    async close() {
      await browser.close();
      started.child.kill();
      await started.finished;
      await expect.poll(() => processes.filter(({ pid }) => isAlive(pid))).toEqual([]);
    },
  };
}

/** The R example draws its plot and its table. */
export async function expectExampleAnswers(page: Page): Promise<void> {
  await expect(page.locator('#plot img')).toBeVisible();
  await expect(page.locator('#table td').first()).toBeVisible();
}

/** Each renderer belongs to a normal user, has a process namespace of its own, and a seccomp filter. */
export function expectSandboxed(processes: { pid: number; command: string }[]): void {
  const renderers = processes.filter(
    ({ command, pid }) => command.includes('--type=renderer') && isAlive(pid),
  );
  expect(renderers).not.toEqual([]);
  const depth = (status: string) => /^NSpid:(.*)/m.exec(status)![1]!.trim().split(/\s+/).length;
  for (const { pid, command } of renderers) {
    const status = fs.readFileSync(`/proc/${pid}/status`, 'utf8');
    expect(command).not.toContain('--no-sandbox');
    expect(status).not.toMatch(/^Uid:\s+0\s/m);
    expect(status).toMatch(/^Seccomp:\s+2/m);
    expect(depth(status)).toBeGreaterThan(depth(fs.readFileSync('/proc/self/status', 'utf8')));
  }
}

/** Installs a deb for the length of `use`, then removes it and sees that nothing of it stays. */
export async function withInstalled(deb: string, name: string, use: () => Promise<void>) {
  dpkg('--install', deb);
  const profile = `/etc/apparmor.d/opt.${name}.${name}`;
  const own = [...dpkg('--listfiles', name).split('\n'), profile].filter((file) =>
    file.includes(name),
  );
  try {
    expect(fs.readFileSync(profile, 'utf8')).toContain(`/opt/${name}/${name} flags=(unconfined)`);
    await use();
  } finally {
    dpkg('--remove', name);
    const left = own.filter((file) => fs.lstatSync(file, { throwIfNoEntry: false }));
    dpkg('--purge', name);
    expect(left).toEqual([]);
  }
}

function dpkg(...args: string[]): string {
  // dpkg does not wait for another dpkg, so the workers take turns by a lock on this file.
  const command = [fileURLToPath(import.meta.url), ...(isRoot ? [] : ['sudo']), 'dpkg', ...args];
  return execFileSync('flock', command, { encoding: 'utf8', stdio: 'pipe' });
}
