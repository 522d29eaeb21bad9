import { dialog, type BaseWindow, type MessageBoxOptions, type WebContents } from 'electron';
import { literal } from '../desktop/menu-items.js';
import type { Capability, PickedDevice } from './rules.js';

export const MENU_LABEL = 'Device &Permissions…';

const NAMES: Partial<Record<string, string>> = {
  camera: 'camera',
  microphone: 'microphone',
  geolocation: 'location',
};

/** The dialogs about one page. They go when it does. */
export function questionsFor(appName: string, window: BaseWindow, page?: WebContents) {
  const closed = new AbortController();
  page?.once('destroyed', () => closed.abort());

  /** The index of the choice. Return and Escape, which may be meant for the page, make none. */
  async function ask(options: MessageBoxOptions, choices: string[], neither: string) {
    if (closed.signal.aborted) return undefined;
    const { response } = await dialog.showMessageBox(window, {
      type: 'question',
      ...options,
      buttons: [...choices, neither],
      defaultId: choices.length,
      cancelId: choices.length,
      noLink: true,
      normalizeAccessKeys: true,
      signal: closed.signal,
    });
    return closed.signal.aborted || response >= choices.length ? undefined : response;
  }

  return {
    /** Undefined when the user put the question off. */
    async mayUse(capabilities: Capability[]): Promise<boolean | undefined> {
      const things = capabilities.map((each) => NAMES[each]).join(' and ');
      const text = {
        title: 'Allow access?',
        message: `${appName} wants to use your ${things}.`,
        detail: 'Your answer is kept. You can withdraw it under Device Permissions in the menu.',
      };
      const choice = await ask(text, ['&Allow', '&Block'], '&Not Now');
      return choice === undefined ? undefined : choice === 0;
    },
    async choose(kind: 'serial' | 'usb', devices: PickedDevice[]): Promise<number | undefined> {
      const thing = kind === 'usb' ? 'USB device' : 'serial port';
      const text = {
        title: 'Choose a device',
        message: `${appName} wants to connect to a ${thing}.`,
        detail:
          devices.length > 0 ? '' : 'None that it may use was found. Plug it in and try again.',
      };
      const labels = devices.map(({ label }, index) => `&${index + 1} ${literal(label)}`);
      return ask(text, labels, '&Cancel');
    },
    async withdraws(answers: Record<string, boolean>): Promise<boolean> {
      const lines = Object.entries(answers).map(
        ([subject, isAllowed]) =>
          `${isAllowed ? 'Allowed' : 'Blocked'}: ${NAMES[subject] ?? subject}`,
      );
      const some = lines.length > 0;
      const text = {
        title: 'Device permissions',
        message: `You have given ${appName} ${some ? 'these' : 'no'} answers.`,
        detail: some ? `${lines.join('\n')}\n\nWithdrawing them reloads the app's page.` : '',
      };
      return (await ask(text, some ? ['&Withdraw All'] : [], '&Close')) === 0;
    },
  };
}

export type Questions = ReturnType<typeof questionsFor>;
