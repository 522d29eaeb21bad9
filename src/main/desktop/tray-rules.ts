import type { Manifest } from '../../config/manifest.js';
import type { Config } from '../../config/schema.js';
import { text } from '../../shared/messages.js';
import type { LifecycleState } from '../../shared/states.js';

export type WindowButton = 'minimize' | 'close';

/** Where a button sends the window. With no tray, minimise and close do what they always do. */
export function routeOf(button: WindowButton, tray: Config['tray'], hasTray: boolean) {
  const wanted = button === 'close' ? tray.close_to_tray : tray.minimize_to_tray;
  if (tray.enabled && wanted && hasTray) return 'tray';
  return button === 'close' ? 'quit' : 'taskbar';
}

const STATUS = {
  launcher: 'tray.choosing',
  splash: 'tray.starting',
  progress: 'tray.starting',
  'confirm-packages': 'tray.asking',
  'pick-runtime': 'tray.asking',
  running: 'tray.running',
  error: 'tray.failed',
  stopping: 'window.stopping',
} as const;

/** The first line of the tray's menu. */
export function trayStatus(state: LifecycleState, { isSuite, apps }: Manifest): string {
  const status = text(STATUS[state.view]);
  const app = isSuite && 'appId' in state && apps.find(({ id }) => id === state.appId);
  return app ? `${app.name}: ${status}` : status;
}
