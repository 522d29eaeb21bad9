import { dialog, ipcMain, Notification } from 'electron';
import { DESKTOP_CHANNEL, type DesktopBridge } from '../../shared/desktop-bridge.js';
import { isRecord } from '../../system/store.js';
import { callingPage } from '../pages/page-grant.js';
import type { OpenPage, Shell } from '../shell.js';
import { dialogOptions, notificationText } from './bridge-options.js';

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

function bridgeMethods({ window, manifest }: Shell): Methods {
  let isAsking = false;
  let notification: Notification | undefined;

  /** One dialog at a time, so that a page cannot bury the desktop under them. */
  async function pick(page: OpenPage, access: 'read' | 'write', show: () => Promise<string[]>) {
    if (isAsking) throw new Error('A dialog is already open.');
    isAsking = true;
    const paths = await show().finally(() => (isAsking = false));
    const granted = [];
    for (const path of paths) granted.push((await page.running.grantPath?.(path, access)) ?? path);
    return granted;
  }
  const open =
    (options: unknown, properties: Electron.OpenDialogOptions['properties']) => async () =>
      (await dialog.showOpenDialog(window.base, { ...dialogOptions(options), properties }))
        .filePaths;

  return {
    async openFile(options, page) {
      const multiple = isRecord(options) && options.multiple === true;
      const show = open(options, multiple ? ['openFile', 'multiSelections'] : ['openFile']);
      const paths = await pick(page, 'read', show);
      return multiple && paths.length > 0 ? paths : (paths[0] ?? null);
    },
    async openFolder(options, page) {
      const [path] = await pick(page, 'write', open(options, ['openDirectory', 'createDirectory']));
      return path ?? null;
    },
    async saveFile(options, page) {
      const [path] = await pick(page, 'write', async () => {
        const { canceled, filePath } = await dialog.showSaveDialog(window.base, {
          ...dialogOptions(options),
          properties: ['showOverwriteConfirmation', 'createDirectory'],
        });
        return canceled ? [] : [filePath];
      });
      return path ?? null;
    },
    notify(options) {
      if (!Notification.isSupported()) return Promise.resolve(false);
      // Kept in a variable, as a notification that is garbage-collected loses its click handler.
      notification = new Notification(notificationText(options, manifest.name));
      notification.on('click', () => window.raise()).show();
      return Promise.resolve(true);
    },
  };
}
