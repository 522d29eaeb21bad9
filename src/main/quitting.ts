import { app } from 'electron';
import type { Shell } from './shell.js';

/** However a quit is asked for, the backend has ended before the process does. */
export function setUpQuitting({ lifecycle, window, log }: Shell): void {
  let isClean = false;
  app.on('before-quit', (event) => {
    if (isClean) return;
    event.preventDefault();
    void lifecycle
      .stop()
      .then(() => log.flush())
      .finally(() => {
        isClean = true;
        // Electron ignores a quit asked for while it is still handling the one before.
        setImmediate(() => app.quit());
      });
  });
  window.base.on('close', (event) => {
    if (isClean) return;
    event.preventDefault();
    if (!window.interceptClose()) app.quit();
  });
  // Windows logs off with no quit events.
  window.base.on('session-end', () => void lifecycle.stop());
  if (process.send && !process.connected) app.quit();
}

/** The command line holds an IPC channel open; when it lets go or dies, the app quits. */
export function quitWithCommandLine(): void {
  process.once('disconnect', () => app.quit());
}
