import { app } from 'electron';
import { text } from '../../shared/messages.js';
import type { Shell } from '../shell.js';
import { UpdateFlow } from './flow.js';
import { showNotice } from './show-notice.js';
import type { UpdateSource } from './source.js';

/** Connects the flow to the window, the lifecycle and quitting. */
export function startFlow(source: UpdateSource, shell: Shell): UpdateFlow {
  const { manifest, lifecycle, log } = shell;
  const flow = new UpdateFlow(source, manifest, {
    show: (notice, expected) => showNotice(notice, expected, shell),
    showProgress: progressDisplay(shell),
    mayLeave: () => lifecycle.mayLeave(),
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
