import { contextBridge, ipcRenderer, webFrame } from 'electron';
import { PAGE_DIALOG_CHANNEL, type PageDialogKind } from '../../shared/page-dialogs.js';
import { VERIFY_VARIABLE } from '../../shared/verification.js';

type Ask = (kind: PageDialogKind, message: string, suggestion: string) => string | null;

const ASK = '__shinydeskAsk';

/** Electron has no `prompt()`. Under `verify`, nobody is there to answer the other dialogs either. */
export function provideDialogs(): void {
  const ask: Ask = (...question) => ipcRenderer.sendSync(PAGE_DIALOG_CHANNEL, ...question);
  // Not exposed as `prompt` itself, which a page could then neither replace nor declare.
  contextBridge.exposeInMainWorld(ASK, ask);
  const isUnattended = Boolean(process.env[VERIFY_VARIABLE]);
  void webFrame.executeJavaScript(`(${replaceDialogs.toString()})(${ASK}, ${isUnattended})`);
}

/** Runs in the page's own world, so it must stand alone. */
function replaceDialogs(ask: Ask, isUnattended: boolean): void {
  window.prompt = (message = '', suggestion = '') => ask('prompt', `${message}`, `${suggestion}`);
  if (!isUnattended) return;
  window.alert = (message = '') => void ask('alert', `${message}`, '');
  window.confirm = (message = '') => ask('confirm', `${message}`, '') !== null;
  window.print = () => void ask('print', '', '');
}
