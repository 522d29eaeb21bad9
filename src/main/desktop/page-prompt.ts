import { ipcMain, type IpcMainEvent } from 'electron';
import { text } from '../../shared/messages.js';
import { PAGE_DIALOG_CHANNEL } from '../../shared/page-dialogs.js';
import { currentPage } from '../pages/page-grant.js';
import type { Shell } from '../shell.js';
import { askForText } from './text-box.js';

const LONGEST_MESSAGE = 3000;

type Answerer = (kind: string, message: string, suggestion: string) => string | null;

let answerer: Answerer | undefined;

/** Has the pages' dialogs answered with nobody asked. */
export function answerDialogsWith(given: Answerer): void {
  answerer = given;
}

/** Serves `prompt()`. The page stands still until it is answered, as in a browser. */
export function setUpPrompt(shell: Shell): void {
  async function answer({ sender, senderFrame }: IpcMainEvent, question: unknown[]) {
    const [kind = '', message = '', suggestion = ''] = question.map(String);
    if (answerer) return answerer(kind, message, suggestion);
    const current = currentPage();
    if (!current || !senderFrame || kind !== 'prompt') return null;
    const { origin } = senderFrame;
    // A foreign page must not be able to ask in the app's name.
    const title =
      origin === current.policy.appOrigin
        ? current.app.name
        : URL.canParse(origin)
          ? text('prompt.from-site', { host: new URL(origin).host })
          : text('prompt.from-embedded');
    const shown = message.slice(0, LONGEST_MESSAGE);
    return askForText(shell, sender, { title, message: shown, suggestion });
  }

  ipcMain.on(PAGE_DIALOG_CHANNEL, (event, ...question: unknown[]) => {
    void answer(event, question)
      .catch(() => null)
      .then((typed) => (event.returnValue = typed));
  });
}
