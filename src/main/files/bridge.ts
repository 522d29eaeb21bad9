import { ipcMain } from 'electron';
import { DESKTOP_CHANNEL, type DesktopBridge } from '../../shared/desktop-bridge.js';
import { callingPage } from '../pages/page-grant.js';
import type { OpenPage, Shell } from '../shell.js';
import { notify } from './notify.js';
import { pickFile, pickFolder, pickSavePath } from './pickers.js';

type Methods = Record<keyof DesktopBridge, (options: unknown, page: OpenPage) => Promise<unknown>>;

/** Serves `window.desktop`, to the running app's origin alone. */
export function setUpBridge(shell: Shell): void {
  const methods = bridgeMethods(shell);

  ipcMain.handle(DESKTOP_CHANNEL, (event, method: unknown, options: unknown) => {
    const page = callingPage(event);
    const isKnown = typeof method === 'string' && Object.hasOwn(methods, method);
    if (!page || !isKnown) throw new Error('Not allowed.');
    return methods[method as keyof Methods](options, page);
  });
}

function bridgeMethods(shell: Shell): Methods {
  const { window } = shell;
  return {
    openFile: (options, page) => pickFile(options, window.base, page.running),
    openFolder: (options, page) => pickFolder(options, window.base, page.running),
    saveFile: (options, page) => pickSavePath(options, window.base, page.running),
    notify: (options) => notify(options, shell),
  };
}
