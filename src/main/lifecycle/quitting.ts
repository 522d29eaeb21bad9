import { app, powerMonitor } from 'electron';
import type { Shell } from '../shell.js';
import type { Lifecycle } from './lifecycle.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** However a quit is asked for, the page may object, and the backend has ended before the process does. */
export function setUpQuitting({ lifecycle, window, log }: Shell): void {
  let isClean = false;
  const stopAndQuit = () =>
    lifecycle
      .stop()
      .then(() => log.flush())
      .finally(() => {
        isClean = true;
        // Electron ignores a quit asked for while it is still handling the one before.
        setImmediate(() => app.quit());
      });
  app.on('before-quit', (event) => {
    if (isClean) return;
    event.preventDefault();
    void lifecycle.mayLeave().then((mayLeave) => (mayLeave ? stopAndQuit() : undefined));
  });
  window.base.on('close', (event) => {
    if (isClean) return;
    event.preventDefault();
    if (!window.interceptClose()) app.quit();
  });
  // Windows logs off with no quit events.
  window.base.on('session-end', () => void lifecycle.stop());
  if (process.platform === 'darwin') powerMonitor.on('shutdown', () => quitAtOnce(lifecycle));
  takeSignalsBack();
  if (process.send && !process.connected) quitAtOnce(lifecycle);
}

/** Quits on a signal, as at logout, and when the command line that started the app has ended. */
export function quitWhenTold(lifecycle: Lifecycle): void {
  for (const event of ['disconnect', ...SIGNALS]) process.on(event, () => quitAtOnce(lifecycle));
}

/** Asks nobody about unsaved work. */
export function quitAtOnce(lifecycle: Lifecycle): void {
  void lifecycle.stop();
  app.quit();
}

/**
 * While it gets ready, Electron displaces Node's handlers with its own, whose quit looks like the
 * user's. Node installs its handler again only for a signal's first listener.
 */
function takeSignalsBack(): void {
  for (const signal of SIGNALS) {
    const listeners = process.listeners(signal);
    process.removeAllListeners(signal);
    for (const listener of listeners) process.on(signal, listener);
  }
}
