import type { LifecycleBridge } from '../shared/ipc.js';
import { text, useTranslation, type PlainKey, type Translation } from '../shared/messages.js';
import type { Progress } from '../shared/states.js';

declare global {
  interface Window {
    lifecycle: LifecycleBridge;
  }
}

export interface Screen {
  root: HTMLElement;
  /** Called once the root is in the page. */
  shown?(): void;
  update?(progress: Progress): void;
}

type PlainCommand =
  'retry' | 'quit' | 'viewLogs' | 'copyDetails' | 'changeRuntime' | 'backToLauncher';

/** A copy of a template, with its strings filled in and its command buttons wired. */
export function fromTemplate(id: string): HTMLElement {
  const { content } = part<HTMLTemplateElement>(document, `template#${id}`);
  const root = document.importNode(content.firstElementChild as HTMLElement, true);
  fillStrings(root);
  for (const button of root.querySelectorAll<HTMLElement>('[data-command]')) {
    const command = button.dataset.command as PlainCommand;
    button.addEventListener('click', ({ detail: clicks }) => {
      // The second half of a double click was meant for the view before this one.
      if (clicks <= 1) window.lifecycle[command]();
    });
  }
  return root;
}

export function fillStrings(root: ParentNode): void {
  for (const element of root.querySelectorAll<HTMLElement>('[data-text], [data-label]')) {
    const keys = element.dataset as { text?: PlainKey; label?: PlainKey };
    if (keys.text) element.textContent = text(keys.text);
    if (keys.label) element.ariaLabel = text(keys.label);
  }
}

export function setPageLanguage(translation: Translation | undefined): void {
  if (!translation) return;
  useTranslation(translation);
  const locale = new Intl.Locale(translation.language) as Intl.Locale & {
    getTextInfo(): { direction: string };
  };
  document.documentElement.lang = translation.language;
  document.documentElement.dir = locale.getTextInfo().direction;
}

export function part<E extends Element = HTMLElement>(root: ParentNode, selector: string): E {
  const element = root.querySelector<E>(selector);
  if (!element) throw new Error(`The page has no ${selector}.`);
  return element;
}

/** Sets the text of each part, by its selector. */
export function setTexts(root: ParentNode, texts: Record<string, string | null | undefined>): void {
  for (const [selector, value] of Object.entries(texts)) {
    part(root, selector).textContent = value ?? '';
  }
}

export function keepIf(condition: boolean, root: ParentNode, selector: string): void {
  if (!condition) part(root, selector).remove();
}

/** Has a screen reader say the news, unless it has just said so. */
export function announce(news: string): void {
  const announcer = part(document, '#announcer');
  if (announcer.textContent !== news) announcer.textContent = news;
}
