import type { Manifest } from '../../config/manifest.js';
import type { Config } from '../../config/schema.js';
import type { LifecycleState } from '../../shared/states.js';
import { strings } from '../../shared/strings.js';

export type WindowButton = 'minimize' | 'close';

/** Where a button sends the window. With no tray to come back from, it does what it says. */
export function routeOf(button: WindowButton, tray: Config['tray'], hasTray: boolean) {
  const wanted = button === 'close' ? tray.close_to_tray : tray.minimize_to_tray;
  if (tray.enabled && wanted && hasTray) return 'tray';
  return button === 'close' ? 'quit' : 'taskbar';
}

/** The first line of the tray's menu. */
export function statusOf(state: LifecycleState, { isSuite, apps }: Manifest): string {
  const { choosing, starting, asking, running, failed } = strings.tray;
  const status = {
    launcher: choosing,
    splash: starting,
    progress: starting,
    'confirm-packages': asking,
    'pick-runtime': asking,
    running,
    error: failed,
    stopping: strings.stopping,
  }[state.view];
  const app = isSuite && 'appId' in state && apps.find(({ id }) => id === state.appId);
  return app ? `${app.name}: ${status}` : status;
}
