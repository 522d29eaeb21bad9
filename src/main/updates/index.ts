import { text } from '../../shared/messages.js';
import { VERIFY_VARIABLE } from '../../shared/verification.js';
import { isAllowedHop } from '../../system/download/secure-fetch.js';
import { messageOf } from '../../system/failure.js';
import { addMenuItem } from '../desktop/menu.js';
import type { Shell } from '../shell.js';
import type { UpdateFlow } from './flow.js';
import { updateNotices } from './notices.js';
import { packageKind } from './package-kind.js';
import { showNotice } from './show-notice.js';
import type { UpdateSource } from './source.js';

/** After the app shows, so that the check takes nothing from its first outputs. */
const STARTUP_DELAY_MS = 5000;

/** Adds the menu item and plans the first check. All else is loaded when one of them is due. */
export function setUpUpdates(shell: Shell): void {
  const { updates } = shell.manifest.config;
  if (!updates.enabled || !shell.isShipped || process.env[VERIFY_VARIABLE]) return;
  const loadSource = sourceLoader(shell, () => updates.check_on_startup && run('startup'));
  if (!loadSource) return;

  const { name, version } = shell.manifest;
  let flow: Promise<UpdateFlow> | undefined;
  const run = (cause: 'startup' | 'menu'): void => {
    if (shell.lifecycle.state.view === 'stopping') return;
    flow ??= Promise.all([loadSource(), import('./start-flow.js')]).then(
      ([source, { startFlow }]) => startFlow(source, shell),
    );
    flow
      .then(
        (started) => started.run(cause),
        (error) => {
          // The next check loads it anew.
          flow = undefined;
          const notice = updateNotices(name, version).failed('check', error);
          if (cause === 'menu') void showNotice(notice, true, shell);
          throw error;
        },
      )
      .catch((error) => shell.log.error(`The updater failed: ${messageOf(error)}`));
  };
  addMenuItem('help', { label: text('menu.checkForUpdates'), click: () => run('menu') });

  let isPlanned = !updates.check_on_startup;
  shell.lifecycle.subscribe(({ view }) => {
    // A version that cannot start needs its update most.
    if (isPlanned || !['running', 'launcher', 'error'].includes(view)) return;
    isPlanned = true;
    // The user may have asked meanwhile.
    setTimeout(() => flow === undefined && run('startup'), STARTUP_DELAY_MS);
  });
}

/** Undefined where this copy cannot update itself. */
function sourceLoader(
  shell: Shell,
  onAvailable: () => void,
): (() => Promise<UpdateSource>) | undefined {
  const { provider, generic } = shell.manifest.config.updates;
  const kind = packageKind(process);
  if (kind === 'flatpak') {
    return async () => (await import('./flatpak-source.js')).flatpakSource(shell, onAvailable);
  }
  if (kind === 'folder' || kind === 'snap') {
    shell.log.info(`A copy that is installed as a ${kind} does not update itself.`);
    return undefined;
  }
  const feed = provider === 'generic' && generic.url ? new URL(generic.url) : undefined;
  if (feed && !isAllowedHop(feed, feed)) {
    shell.log.warn('Updates are off, because updates.generic.url is not an https address.');
    return undefined;
  }
  return async () => (await import('./feed-source.js')).feedSource(kind, shell);
}
