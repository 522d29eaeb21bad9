import { dirname, resolve } from 'node:path';
import { dialog, type BaseWindow } from 'electron';
import type { RunningApp } from '../../backends/backend.js';
import { isRecord } from '../../system/store.js';
import { dialogOptions } from './bridge-options.js';

/** Shows a file dialog for a page or for server code, and gives the paths as the app sees them. */
export type Picker = (
  options: unknown,
  window: BaseWindow,
  app: Pick<RunningApp, 'grantPath'>,
) => Promise<string | string[] | null>;

let isAsking = false;
/** From version 43 on, Electron opens each dialog in Downloads unless it is told a folder. */
let lastFolder: string | undefined;

/** One dialog at a time, so that an app cannot bury the desktop under them. */
export async function askAlone<T>(show: () => Promise<T>): Promise<T> {
  if (isAsking) throw new Error('A dialog is already open.');
  isAsking = true;
  return show().finally(() => (isAsking = false));
}

export const pickFile: Picker = async (options, window, app) => {
  const multiple = isRecord(options) && options.multiple === true;
  const paths = await open(options, window, ['openFile', ...(multiple ? MULTIPLE : [])]);
  const granted = [];
  for (const path of paths) granted.push((await app.grantPath?.(path, 'read')) ?? path);
  return multiple && granted.length > 0 ? granted : (granted[0] ?? null);
};

export const pickFolder: Picker = async (options, window, app) => {
  const [path] = await open(options, window, ['openDirectory', 'createDirectory']);
  return path ? ((await app.grantPath?.(path, 'write')) ?? path) : null;
};

export const pickSavePath: Picker = async (options, window, app) => {
  const { canceled, filePath } = await askAlone(() =>
    dialog.showSaveDialog(window, {
      ...inLastFolder(options),
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    }),
  );
  if (!canceled) lastFolder = dirname(filePath);
  return canceled ? null : ((await app.grantPath?.(filePath, 'write')) ?? filePath);
};

const MULTIPLE = ['multiSelections'] as const;

async function open(
  options: unknown,
  window: BaseWindow,
  properties: Electron.OpenDialogOptions['properties'],
): Promise<string[]> {
  const show = () => dialog.showOpenDialog(window, { ...inLastFolder(options), properties });
  const { filePaths } = await askAlone(show);
  if (filePaths[0]) lastFolder = dirname(filePaths[0]);
  return filePaths;
}

function inLastFolder(options: unknown) {
  const { defaultPath = '', ...others } = dialogOptions(options);
  const start = lastFolder ? resolve(lastFolder, defaultPath) : defaultPath;
  return { ...others, ...(start && { defaultPath: start }) };
}
