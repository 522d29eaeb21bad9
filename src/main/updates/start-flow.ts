import { app, dialog } from 'electron';
import { text } from '../../shared/messages.js';
import type { Shell } from '../shell.js';
import { UpdateFlow } from './flow.js';
import type { Notice } from './notices.js';
import type { UpdateSource } from './source.js';

/** Connects the flow to the window, the lifecycle and quitting. */
export function startFlow(source: UpdateSource, shell: Shell): UpdateFlow {
  const { manifest, lifecycle, log } = shell;
  const flow = new UpdateFlow(source, manifest, {
    show: (notice, expected) => show(notice, expected, shell),
    showProgress: progressDisplay(shell),
    stopBackend: () => lifecycle.stop(),
    quit: () => app.quit(),
    log,
  });
  app.once('will-quit', (event) => {
    if (!flow.installsAtQuit) return;
    event.preventDefault();
    void flow
      .installAtQuit()
      .then(() => log.flush())
      .finally(() => app.exit(0));
  });
  return flow;
}

async function show(notice: Notice, expected: boolean, { window }: Shell): Promise<boolean> {
  const { action, decline = text('update.ok'), ...texts } = notice;
  if (window.base.isDestroyed()) return false;
  const quitting = new AbortController();
  const close = () => quitting.abort();
  const options: Electron.MessageBoxOptions = {
    ...texts,
    buttons: action ? [action, decline] : [decline],
    cancelId: action ? 1 : 0,
    // A Return that was meant for the app must not restart it.
    defaultId: action && !expected ? 1 : 0,
    noLink: true,
    normalizeAccessKeys: true,
    signal: quitting.signal,
  };
  app.once('before-quit', close);
  const { response } = await (window.base.isVisible()
    ? dialog.showMessageBox(window.base, options)
    : dialog.showMessageBox(options));
  app.off('before-quit', close);
  return action !== undefined && response === 0 && !quitting.signal.aborted;
}

/** In the title too, since few Linux desktops show progress on the taskbar. */
function progressDisplay({ window: { base } }: Shell) {
  let suffix = '';
  return (percent: number | undefined) => {
    if (base.isDestroyed()) return;
    const title = base.getTitle();
    const plain = title.endsWith(suffix) ? title.slice(0, title.length - suffix.length) : title;
    suffix =
      percent === undefined
        ? ''
        : ` – ${text('update.progress', { percent: Math.floor(percent) })}`;
    base.setTitle(plain + suffix);
    base.setProgressBar(percent === undefined ? -1 : percent / 100);
  };
}
