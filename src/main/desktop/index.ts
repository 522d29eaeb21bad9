import type { BaseWindowConstructorOptions } from 'electron';
import type { Installation } from '../launch/installation.js';
import type { Shell } from '../shell.js';
import { setUpAppLinks } from './app-links.js';
import { commandsOf } from './commands.js';
import { setUpContextMenu } from './context-menu.js';
import { setUpHistoryKeys } from './history.js';
import { windowIcon } from './icons.js';
import { setUpMenu } from './menu.js';
import { setUpPrompt } from './page-prompt.js';
import { rememberPlacement, restoredBounds } from './window-memory.js';

/** What the window is made with, beyond the manifest's title. */
export function windowOptions(installation: Installation): BaseWindowConstructorOptions {
  const { width, height } = installation.manifest.config.window;
  return {
    ...restoredBounds(installation),
    minWidth: Math.min(width, 320),
    minHeight: Math.min(height, 240),
    icon: windowIcon(installation),
  };
}

/** Called once the window exists, before its first page does. */
export function setUpDesktop(shell: Shell): void {
  const commands = commandsOf(shell);
  setUpMenu(shell, commands);
  setUpContextMenu(shell, commands);
  setUpHistoryKeys(shell);
  setUpPrompt(shell);
  setUpAppLinks(shell);
  rememberPlacement(shell);
  if (shell.manifest.config.tray.enabled) {
    void shell.window.painted.then(async () => (await import('./tray.js')).setUpTray(shell));
  }
  // The author's own splash or error page may link to help.
  shell.events.on('contents', (contents, role) => {
    if (role !== 'lifecycle') return;
    contents.setWindowOpenHandler(({ url }) => {
      commands.openLink(url);
      return { action: 'deny' };
    });
  });
}
