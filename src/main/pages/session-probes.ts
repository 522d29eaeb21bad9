// These run inside the app's page, so each must stand alone. What they give back is not trusted.

interface JQueryWindow extends Window {
  Shiny?: unknown;
  jQuery?: {
    event: { special: Record<string, object> };
    _data(target: unknown, key: 'events'): Record<string, unknown> | undefined;
  };
}

/** Resolves once the frame's session has ended, and tells whether the app says so itself. */
export async function untilSessionEnds(): Promise<'announced' | 'silent' | 'no session'> {
  const EVENT = 'shiny:disconnected';
  const OVERLAY = 'shiny-disconnected-overlay';
  // Time for the app's own notice to fade in.
  const NOTICE_MS = 700;
  const { Shiny, jQuery } = window as JQueryWindow;
  if (!Shiny) return 'no session';

  const isSeen = (element?: Element | null) =>
    element?.checkVisibility({ visibilityProperty: true, opacityProperty: true });

  /** What the server sent last may still be arriving in outputs, and is no notice. */
  function visibleTexts(): Node[] {
    const texts: Node[] = [];
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const { textContent, parentElement: parent } = walker.currentNode;
      const isFromServer = parent?.closest('.shiny-bound-output, .shiny-progress-notification');
      if (textContent?.trim() && !isFromServer && isSeen(parent)) texts.push(walker.currentNode);
    }
    return texts;
  }

  let before: Set<Node> | undefined;
  // jQuery calls this ahead of the app's handlers.
  const trigger = () => {
    const isHandled = [document, window].some((on) => jQuery?._data(on, 'events')?.[EVENT]);
    if (isHandled) before = new Set(visibleTexts());
  };
  if (jQuery) jQuery.event.special[EVENT] = { trigger };

  await new Promise<void>((resolve) => {
    if (document.getElementById(OVERLAY)) return resolve();
    const observer = new MutationObserver((changes) => {
      const added = changes.flatMap(({ addedNodes }) => [...addedNodes] as Element[]);
      if (!added.some(({ id }) => id === OVERLAY)) return;
      observer.disconnect();
      resolve();
    });
    observer.observe(document.body, { childList: true });
  });
  await new Promise((resolve) => setTimeout(resolve, NOTICE_MS));

  // shinydisconnect's notice, like many a hand-made one, has its words in a style sheet.
  const hasWords = (element: HTMLElement) =>
    element.innerText?.trim() ||
    ['::before', '::after'].some((part) => /^".+"/.test(getComputedStyle(element, part).content));
  const named = document.querySelectorAll<HTMLElement>(
    '#ss-connect-dialog, #sever_screen, .shiny-notification[id*=connect], [id^=shiny-disconnected]',
  );
  const isAnnounced =
    [...named].some((element) => isSeen(element) && hasWords(element)) ||
    (before && visibleTexts().some((node) => !before?.has(node)));
  return isAnnounced ? 'announced' : 'silent';
}

/** An app that allows reconnecting may get a new session without a reload. */
export function untilSessionReturns(): Promise<void> {
  const { jQuery } = window as {
    jQuery?: (target: Document) => { one(event: string, listener: () => void): void };
  };
  return new Promise((resolve) => jQuery?.(document).one('shiny:connected', () => resolve()));
}
