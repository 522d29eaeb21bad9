import path from 'node:path';
import querystring from 'node:querystring';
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
  let lastRefused: { url: string; name?: string } | undefined;

  function onDownload(event: Electron.Event, item: DownloadItem): void {
    const name = item.getFilename();
    const refused = item.getURL() === lastRefused?.url ? lastRefused : undefined;
    if (item.getState() === 'interrupted' || refused) {
      event.preventDefault();
      return reportFailure(refused?.name ?? nameOfRefused(item), shell);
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
    session.webRequest.onResponseStarted(({ url, statusCode, responseHeaders }) => {
      if (statusCode >= 400) lastRefused = { url, name: statedName(responseHeaders) };
      else if (url === lastRefused?.url) lastRefused = undefined;
    });
  });
}

/** The launch script adds this header to the error page of a download. */
function statedName(headers: Record<string, string[]> = {}): string | undefined {
  const [, [name] = []] =
    Object.entries(headers).find(([key]) => /^shinydesk-download-name$/i.test(key)) ?? [];
  return name && querystring.unescape(name);
}

/** Chromium names an error page after its address, which for Shiny ends in the output's id. */
function nameOfRefused(item: DownloadItem): string | undefined {
  const url = new URL(item.getURL());
  if (/filename/i.test(item.getContentDisposition()) || !url.protocol.startsWith('http')) {
    return item.getFilename();
  }
  if (/\/session\/[^/]+\/download\/[^/]+$/.test(url.pathname)) return undefined;
  return querystring.unescape(path.posix.basename(url.pathname)) || undefined;
}

function reportFailure(
  name: string | undefined,
  { log, window, lifecycle }: Shell,
  cause = '',
): void {
  log.error(`The download of ${name ?? 'a file'} failed. ${cause}`.trim());
  if (lifecycle.state.view !== 'running') return;
  void dialog.showMessageBox(window.base, {
    type: 'error',
    title: text('saving.failed-title'),
    message: text('saving.failed'),
    detail:
      cause ||
      (name ? text('saving.failed-advice', { file: name }) : text('saving.failed-unnamed-advice')),
  });
}
