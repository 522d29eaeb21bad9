import { app, autoUpdater, Menu, Tray } from 'electron';
import { text } from '../../shared/messages.js';
import type { Shell } from '../shell.js';
import { trayIcon } from './icons.js';
import { groups, literal } from './menu-items.js';
import { isTrayIconShown } from './tray-presence.js';
import { routeOf, trayStatus, type WindowButton } from './tray-rules.js';

export function setUpTray(shell: Shell): void {
  const { manifest, window, lifecycle } = shell;
  if (window.base.isDestroyed()) return;
  const tray = new Tray(trayIcon(shell));
  const show = () => window.raise();
  tray.setToolTip(manifest.config.tray.tooltip ?? manifest.name);
  // On macOS a click opens the menu.
  if (process.platform !== 'darwin') tray.on('click', show);

  let shownStatus: string | undefined;
  lifecycle.subscribe((state) => {
    const status = trayStatus(state, manifest);
    if (status === shownStatus) return;
    shownStatus = status;
    const items = groups(
      [{ label: literal(status), enabled: false }],
      [{ label: text('tray.show'), click: show }],
      [{ label: text('button.quit'), click: () => app.quit() }],
    );
    tray.setContextMenu(Menu.buildFromTemplate(items));
  });
  routeButtons(shell);
}

function routeButtons({ manifest, window, log }: Shell): void {
  const { base } = window;
  const config = manifest.config.tray;
  const mayHide = (button: WindowButton) => routeOf(button, config, true) === 'tray';

  // Asked at each press, as a tray can come and go with the desktop's panel.
  async function press(button: WindowButton): Promise<void> {
    const hasTray = await isTrayIconShown(process.platform, process.env);
    if (base.isDestroyed()) return;
    if (!hasTray) log.info('This desktop shows no tray icon, so the window is not hidden.');
    const route = routeOf(button, config, hasTray);
    if (route === 'quit') app.quit();
    // The user may have brought a minimised window back meanwhile.
    else if (route === 'tray' && (button === 'close' || base.isMinimized())) hide();
  }

  function hide(): void {
    // macOS would be left with an empty black desktop.
    if (process.platform !== 'darwin' || !base.isFullScreen()) return base.hide();
    base.once('leave-full-screen', () => base.hide()).setFullScreen(false);
  }

  if (mayHide('minimize')) base.on('minimize', () => void press('minimize'));
  if (mayHide('close')) {
    window.interceptClose = () => {
      void press('close');
      return true;
    };
  }
  // An update on macOS closes the window first, and waits for that before it quits.
  if (process.platform === 'darwin') {
    autoUpdater.on('before-quit-for-update', () => (window.interceptClose = () => false));
  }
}
