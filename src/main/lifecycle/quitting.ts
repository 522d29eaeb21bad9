import { app } from 'electron';
import type { Shell } from '../shell.js';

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

/** Quits on a signal, as at logout, and when the command line that started the app has ended. */
export function quitWhenTold(): void {
  // Electron handles these signals too, but any library that listens for one displaces that.
  for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(event, () => app.quit());
  }
}
