import path from 'node:path';
import { app, dialog, type DownloadItem, type Session } from 'electron';
import { text } from '../../shared/messages.js';
import { messageOf } from '../../system/failure.js';
import type { Shell } from '../shell.js';
import { downloadGuarded, needsGuardedSaving } from './guarded-saving.js';

/** Each download gets a native save dialog, progress on the taskbar, and a word if it fails. */
export function setUpDownloads(shell: Shell): void {
  const { base } = shell.window;
  const watched = new WeakSet<Session>();
  let lastFolder: string | undefined;
  let lastRefused: string | undefined;

  function onDownload(event: Electron.Event, item: DownloadItem): void {
    const name = item.getFilename();
    if (item.getState() === 'interrupted' || item.getURL() === lastRefused) {
      event.preventDefault();
      return reportFailure(name, shell);
    }
    const options: Electron.SaveDialogOptions = {
      title: text('saving.title', { file: name }),
      defaultPath: path.join(lastFolder ?? app.getPath('downloads'), name),
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    };
    const isGuarded = needsGuardedSaving(shell);
    if (isGuarded) {
      downloadGuarded(item, options, shell).then(
        (file) => file && (lastFolder = path.dirname(file)),
        (error) => reportFailure(name, shell, messageOf(error)),
      );
    } else {
      item.setSaveDialogOptions(options);
    }
    let hasBroken = false;
    item.on('updated', (_update, state) => {
      const total = item.getTotalBytes();
      if (total > 0 && !base.isDestroyed()) base.setProgressBar(item.getReceivedBytes() / total);
      if (state !== 'interrupted') return;
      // Nobody would resume it, and cancelling removes the partial file.
      hasBroken = true;
      setImmediate(() => item.cancel());
    });
    item.once('done', (_done, state) => {
      if (base.isDestroyed()) return;
      base.setProgressBar(-1);
      if (state === 'completed' && !isGuarded) lastFolder = path.dirname(item.getSavePath());
      else if (state === 'interrupted' || hasBroken) reportFailure(name, shell);
    });
  }

  shell.events.on('page', ({ contents: { session } }) => {
    if (watched.has(session)) return;
    watched.add(session.on('will-download', onDownload));
    // Chromium would first ask where to save the server's error page.
    session.webRequest.onResponseStarted(({ url, statusCode }) => {
      if (statusCode >= 400) lastRefused = url;
      else if (url === lastRefused) lastRefused = undefined;
    });
  });
}

function reportFailure(name: string, { log, window, lifecycle }: Shell, cause = ''): void {
  log.error(`The download of ${name} failed. ${cause}`.trim());
  if (lifecycle.state.view !== 'running') return;
  void dialog.showMessageBox(window.base, {
    type: 'error',
    title: text('saving.failed-title'),
    message: text('saving.failed'),
    detail: cause || text('saving.failed-advice', { file: name }),
  });
}
