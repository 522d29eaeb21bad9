import { spawn } from 'node:child_process';
import fs from 'node:fs';

// Standard input ends when this process does. The other descriptors that came with it would keep
// the old AppImage mounted; only bash can close those above 9.
const SCRIPT = `
if [ -n "$BASH_VERSION" ]; then
  for fd in /proc/$$/fd/*; do fd=\${fd##*/}; [ "$fd" -gt 2 ] && exec {fd}>&-; done
fi
read -r _
exec "$@" </dev/null`;

/**
 * Starts a program on Linux once this process has ended, and with it the single-instance lock.
 * Electron's own relaunch runs a helper from the AppImage that is about to be unmounted.
 */
export function startAfterExit(program: string, args: string[]): void {
  const shell = fs.existsSync('/bin/bash') ? '/bin/bash' : '/bin/sh';
  const child = spawn(shell, ['-c', SCRIPT, 'restart', program, ...args], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  child.on('error', () => {}).unref();
}

/** The switches of this launch, without its files, and the app that is open now. */
export function restartArguments(args: string[], appId: string | undefined): string[] {
  const switches = args.filter((arg) => arg.startsWith('--') && !/^--app(=|$)/.test(arg));
  return appId === undefined ? switches : [...switches, `--app=${appId}`];
}
