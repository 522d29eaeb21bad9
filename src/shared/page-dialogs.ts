import type { Translation } from './messages.js';

/** A page's blocking question, as `(kind, message, suggestion)`. The answer is text, or null. */
export const PAGE_DIALOG_CHANNEL = 'page:dialog';

export type PageDialogKind = 'prompt' | 'alert' | 'confirm' | 'print';

export const TEXT_BOX_CHANNEL = 'text-box';

export interface TextQuestion {
  title: string;
  message: string;
  suggestion: string;
  /** Hides what is typed. */
  isSecret?: boolean;
}

/** `window.textBox`, which exists on the text box's page alone. */
export interface TextBoxBridge {
  question(): Promise<TextQuestion & { translation?: Translation }>;
  answer(typed: string | null): void;
}
