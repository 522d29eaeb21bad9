import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

/**
 * Starts a program on Linux once this process has ended, and with it the single-instance lock.
 * Electron's own relaunch runs a helper from the AppImage that is about to be unmounted.
 */
export function startAfterExit(resources: string, command: string[]): void {
  const shell = fs.existsSync('/bin/bash') ? '/bin/bash' : '/bin/sh';
  const child = spawn(shell, waitingArguments(resources, '', command), {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  child.on('error', () => {}).unref();
}

/**
 * Wraps a command that another will start, so that it waits for this process to end. From another
 * sandbox no process of ours can be seen, but a named pipe in a `sharedFolder` can.
 */
export function commandAfterExit(
  resources: string,
  sharedFolder: string,
  command: string[],
): string[] {
  const pipe = path.join(sharedFolder, `restart-${randomUUID()}`);
  execFileSync('mkfifo', ['-m', '600', pipe]);
  // Left open on purpose. With reading too, opening does not wait for a reader.
  fs.openSync(pipe, 'r+');
  return ['/bin/sh', ...waitingArguments(resources, pipe, command)];
}

/** The script goes as text, because its file is part of the version that is being replaced. */
function waitingArguments(resources: string, pipe: string, command: string[]): string[] {
  const script = fs.readFileSync(path.join(resources, 'restart.sh'), 'utf8');
  return ['-c', script, 'restart', pipe, ...command];
}

/** The switches of this launch, without its files, and the app that is open now. */
export function restartArguments(args: string[], appId: string | undefined): string[] {
  // A package's launcher adds its own switches again at each start.
  const switches = [...new Set(args)].filter((arg) => /^--(?!app(=|$))/.test(arg));
  return appId === undefined ? switches : [...switches, `--app=${appId}`];
}
