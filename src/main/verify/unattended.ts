import { dialog, type MessageBoxOptions } from 'electron';
import { answerDialogsWith } from '../desktop/page-prompt.js';

/** Answers the page's dialogs with OK, and the native ones with Cancel. */
export function answerAllDialogs(onAlert: (message: string) => void): void {
  answerDialogsWith((kind, message, suggestion) => {
    if (kind === 'alert') onAlert(message);
    return suggestion;
  });
  const cancel = (...args: unknown[]) => (args.at(-1) as MessageBoxOptions).cancelId ?? 0;
  Object.assign(dialog, {
    showMessageBoxSync: cancel,
    showMessageBox: async (...args: unknown[]) => ({ response: cancel(...args) }),
    showOpenDialog: async () => ({ canceled: true, filePaths: [] }),
    showSaveDialog: async () => ({ canceled: true, filePath: '' }),
  });
}
