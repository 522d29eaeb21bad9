// These run inside the app's page, so each must stand alone. What they give back is not trusted.

interface ShinyWindow extends Window {
  jQuery?: (target: Document) => { one(event: string, listener: () => void): void };
  Shiny?: {
    setInputValue(name: string, value: unknown, options: { priority: string }): void;
    shinyapp?: {
      config?: unknown;
      isConnected(): boolean;
    };
  };
}

/** The source of a call, with the arguments as JSON, so that text stays text. */
export const callSource = <A extends unknown[]>(probe: (...args: A) => unknown, ...args: A) =>
  `(${probe.toString()})(...${JSON.stringify(args)})`;

export function afterPaint(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => requestAnimationFrame(() => resolve()));
    // A hidden window paints nothing.
    setTimeout(resolve, 200);
  });
}

/** Resolves once the page has a session; at once, with false, for a page that is not Shiny's. */
export function hasSession(): Promise<boolean> {
  const { Shiny, jQuery } = window as ShinyWindow;
  return new Promise((resolve) => {
    if (!Shiny) resolve(false);
    else if (Shiny.shinyapp?.config || !jQuery) resolve(true);
    else jQuery(document).one('shiny:sessioninitialized', () => resolve(true));
  });
}

export function setInput(name: string, value: string | number): void {
  (window as ShinyWindow).Shiny?.setInputValue(name, value, { priority: 'event' });
}

export function goTo(address: string): void {
  location.assign(address);
}

export function isBlank(): boolean {
  return location.href === 'about:blank' && !document.body?.hasChildNodes();
}
