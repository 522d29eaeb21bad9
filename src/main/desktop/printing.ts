import path from 'node:path';
import { app, BrowserWindow, dialog, type WebContents } from 'electron';
import writeFileAtomic from 'write-file-atomic';
import { strings } from '../../shared/strings.js';
import { messageOf } from '../../system/failure.js';
import type { Shell } from '../shell.js';
import { paperOf, pdfName } from './pdf-defaults.js';

const words = strings.printing;

export async function print(page: WebContents, shell: Shell): Promise<void> {
  const problem = await new Promise<string | undefined>((resolve) =>
    page.print({ printBackground: true }, (done, reason) => resolve(done ? undefined : reason)),
  );
  if (problem === undefined || /cancel/i.test(problem) || page.isDestroyed()) return;
  shell.log.warn(`Printing failed: ${problem}`);
  const { response } = await dialog.showMessageBox(windowOf(page, shell), {
    type: 'warning',
    title: words.title,
    message: words.failed,
    detail: words.failedAdvice,
    buttons: [strings.menu.savePdf, strings.cancel],
    cancelId: 1,
  });
  if (response === 0 && !page.isDestroyed()) await savePdf(page, shell);
}

export async function savePdf(page: WebContents, shell: Shell): Promise<void> {
  const name = pdfName(shell.lifecycle.app?.name ?? shell.manifest.name);
  const { filePath: file } = await dialog.showSaveDialog(windowOf(page, shell), {
    title: words.pdfTitle,
    defaultPath: path.join(app.getPath('documents'), name),
    filters: [{ name: 'PDF', extensions: ['pdf'] }],
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  if (!file) return;
  try {
    const pageSize = paperOf(app.getLocaleCountryCode());
    await writeFileAtomic(file, await page.printToPDF({ printBackground: true, pageSize }));
  } catch (error) {
    shell.log.error(`${file} was not saved: ${messageOf(error)}`);
    await dialog.showMessageBox(shell.window.base, {
      type: 'error',
      title: words.pdfTitle,
      message: words.pdfFailed,
      detail: words.pdfFailedAdvice(file),
    });
  }
}

const windowOf = (page: WebContents, { window }: Shell) =>
  BrowserWindow.getAllWindows().find(({ webContents }) => webContents === page) ?? window.base;
