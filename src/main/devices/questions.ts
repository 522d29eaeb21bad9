import { dialog, type BaseWindow, type MessageBoxOptions, type WebContents } from 'electron';
import { text } from '../../shared/messages.js';
import { literal } from '../desktop/menu-items.js';
import { CAPABILITIES, type Capability, type PickedDevice } from './rules.js';

/** The dialogs about one page. They close when the page does. */
export function questionsFor(app: string, window: BaseWindow, page?: WebContents) {
  const closed = new AbortController();
  page?.once('destroyed', () => closed.abort());

  /** The index of the choice. Return and Escape choose nothing: they may be meant for the page. */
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
      const wanted = capabilities.length > 1 ? 'both' : capabilities[0]!;
      const words = {
        title: text('device.ask-title'),
        message: text(`device.ask-${wanted}`, { app }),
        detail: text('device.ask-detail'),
      };
      const choices = [text('device.allow'), text('device.block')];
      const choice = await ask(words, choices, text('device.not-now'));
      return choice === undefined ? undefined : choice === 0;
    },
    async choose(kind: 'serial' | 'usb', devices: PickedDevice[]): Promise<number | undefined> {
      const words = {
        title: text('device.choose-title'),
        message: text(`device.choose-${kind}`, { app }),
        detail: devices.length > 0 ? '' : text('device.none-found'),
      };
      const labels = devices.map(({ label }, index) => `&${index + 1} ${literal(label)}`);
      return ask(words, labels, text('device.cancel'));
    },
    async withdraws(answers: Record<string, boolean>): Promise<boolean> {
      const lines = Object.entries(answers).map(([subject, isAllowed]) => {
        const capability = CAPABILITIES.find((each) => each === subject);
        const device = capability ? text(`device.${capability}`) : subject;
        return text(isAllowed ? 'device.allowed' : 'device.blocked', { device });
      });
      const some = lines.length > 0;
      const words = {
        title: text('device.review-title'),
        message: text(some ? 'device.some-answers' : 'device.no-answers', { app }),
        detail: some ? `${lines.join('\n')}\n\n${text('device.withdraw-detail')}` : '',
      };
      return (await ask(words, some ? [text('device.withdraw')] : [], text('device.close'))) === 0;
    },
  };
}

export type Questions = ReturnType<typeof questionsFor>;
