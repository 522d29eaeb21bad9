import path from 'node:path';
import { app, BrowserWindow, dialog, type WebContents } from 'electron';
import writeFileAtomic from 'write-file-atomic';
import { text } from '../../shared/messages.js';
import { messageOf } from '../../system/failure.js';
import { needsGuardedSaving, saveGuarded } from '../files/guarded-saving.js';
import type { Shell } from '../shell.js';
import { paperOf, pdfName } from './pdf-defaults.js';

export async function print(page: WebContents, shell: Shell): Promise<void> {
  const problem = await new Promise<string | undefined>((resolve) =>
    page.print({ printBackground: true }, (done, reason) => resolve(done ? undefined : reason)),
  );
  if (problem === undefined || /cancel/i.test(problem) || page.isDestroyed()) return;
  shell.log.warn(`Printing failed: ${problem}`);
  const { response } = await dialog.showMessageBox(windowOf(page, shell), {
    type: 'warning',
    title: text('printing.title'),
    message: text('printing.failed'),
    detail: text('printing.failed-advice'),
    buttons: [text('menu.savePdf'), text('button.cancel')],
    cancelId: 1,
  });
  if (response === 0 && !page.isDestroyed()) await savePdf(page, shell);
}

export async function savePdf(page: WebContents, shell: Shell): Promise<void> {
  const name = pdfName(shell.lifecycle.app?.name ?? shell.manifest.name);
  const { filePath: file } = await dialog.showSaveDialog(windowOf(page, shell), {
    title: text('printing.pdf-title'),
    defaultPath: path.join(app.getPath('documents'), name),
    filters: [{ name: 'PDF', extensions: ['pdf'] }],
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  if (!file) return;
  try {
    const pageSize = paperOf(app.getLocaleCountryCode());
    const pdf = await page.printToPDF({ printBackground: true, pageSize });
    if (!needsGuardedSaving(shell)) await writeFileAtomic(file, pdf);
    else await saveGuarded(shell, (draft) => writeFileAtomic(draft, pdf).then(() => file));
  } catch (error) {
    shell.log.error(`${file} was not saved: ${messageOf(error)}`);
    await dialog.showMessageBox(shell.window.base, {
      type: 'error',
      title: text('printing.pdf-title'),
      message: text('printing.pdf-failed'),
      detail: text('printing.pdf-failed-advice', { file }),
    });
  }
}

const windowOf = (page: WebContents, { window }: Shell) =>
  BrowserWindow.getAllWindows().find(({ webContents }) => webContents === page) ?? window.base;
