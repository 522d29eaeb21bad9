import { EventEmitter } from 'node:events';
import { shell as system } from 'electron';
import { setUpDesktop, windowOptions } from './desktop/index.js';
import { setUpDevices } from './devices/index.js';
import { setUpBridge } from './files/bridge.js';
import { setUpDownloads } from './files/downloads.js';
import { adaptToFlatpak } from './launch/flatpak.js';
import type { Installation } from './launch/installation.js';
import { openGateway } from './lifecycle/gateway.js';
import type { Lifecycle } from './lifecycle/lifecycle.js';
import { setUpQuitting } from './lifecycle/quitting.js';
import { followChanges } from './lifecycle/watching.js';
import type { ShellLog } from './log.js';
import { watchNavigationStarters } from './pages/navigation-starters.js';
import { setUpPageGrant } from './pages/page-grant.js';
import type { Shell, ShellEvents } from './shell.js';
import { setUpHeldSockets } from './socket/index.js';
import { setUpUpdates } from './updates/index.js';
import { ShellWindow } from './window/shell-window.js';

/** Opens the window and sets up each feature. Electron must be ready. */
export function createShell(
  installation: Installation,
  log: ShellLog,
  lifecycle: Lifecycle,
): Shell {
  adaptToFlatpak(installation);
  const events = new EventEmitter<ShellEvents>();
  const window = new ShellWindow(installation, events, windowOptions(installation));
  const showLogs = () => void revealLog(log);
  const shell: Shell = { ...installation, log, lifecycle, window, events, showLogs };

  setUpQuitting(shell);
  followChanges(shell);
  openGateway(shell);
  setUpPageGrant(shell);
  setUpHeldSockets(shell);
  watchNavigationStarters(shell);
  setUpDownloads(shell);
  if (shell.manifest.config.desktop.bridge) setUpBridge(shell);
  if (shell.allowsDevTools && process.env.ELECTRON_DEV_TOOLS === 'true') {
    events.on('contents', (contents) => contents.openDevTools({ mode: 'detach' }));
  }
  setUpDesktop(shell);
  setUpDevices(shell);
  setUpUpdates(shell);
  lifecycle.subscribe((state) => window.render(state));
  return shell;
}

async function revealLog(log: ShellLog): Promise<void> {
  await log.flush();
  // `openPath` gives an error's text when no program opens such a file.
  if (await system.openPath(log.file)) system.showItemInFolder(log.file);
}
