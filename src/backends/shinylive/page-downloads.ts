// These run inside the page, so each must stand alone.

interface FrameWindow extends Window {
  Shiny?: { notifications?: { show(options: { html: string; type: string }): void } };
}

/**
 * Chromium sends a link with `download` straight to the server, past the service worker, which
 * alone can reach the app. So the file is fetched from inside the frame, and saved from memory.
 */
export function rescueDownloads(nameOf: typeof fileNameIn, failureText: string): void {
  const watched = new WeakSet<Document>();

  function watch(page: Document | null): void {
    if (!page || watched.has(page)) return;
    watched.add(page);
    // It listens on the window, so that the app's own handlers run first.
    page.defaultView?.addEventListener('click', onClick);
    page.addEventListener('load', () => watchFrames(page), true);
    page.addEventListener('focusin', () => watchFrames(page));
    // A frame that is still loading takes the focus just before it gets a click.
    page.defaultView?.addEventListener('blur', () => setTimeout(watchFrames, 0, page));
    watchFrames(page);
  }

  function watchFrames(page: Document): void {
    for (const frame of page.querySelectorAll('iframe')) watch(frame.contentDocument);
  }

  function onClick(event: MouseEvent): void {
    const link = (event.composedPath() as Partial<Element>[]).find((target) =>
      target.matches?.('a[href][download], a[href].shiny-download-link'),
    ) as HTMLAnchorElement | undefined;
    if (!link || event.defaultPrevented) return;
    if (!link.href.startsWith(`${location.origin}/`) || !/\/app_[^/]+\//.test(link.pathname))
      return;
    event.preventDefault();
    // Shiny gives the link its address a moment after the page has loaded.
    if (!link.getAttribute('href')) return;
    const view = link.ownerDocument.defaultView as FrameWindow;
    save(link, view).catch((error) => {
      console.error(`A download failed: ${String(error)}`);
      const html = new Option(failureText).innerHTML;
      if (view.Shiny?.notifications) view.Shiny.notifications.show({ html, type: 'error' });
      else alert(failureText);
    });
  }

  async function save(link: HTMLAnchorElement, view: Window): Promise<void> {
    const response = await view.fetch(link.href);
    if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
    const saver = document.createElement('a');
    const disposition = response.headers.get('content-disposition');
    saver.download = nameOf(disposition, link.download, link.pathname);
    saver.href = URL.createObjectURL(await response.blob());
    saver.click();
    setTimeout(() => URL.revokeObjectURL(saver.href), 60_000);
  }

  watch(document);
}

/** The name that a browser would give: the header's, else the link's, else the address's. */
export function fileNameIn(disposition: string | null, stated: string, urlPath: string): string {
  const decode = (text: string) => {
    try {
      return decodeURIComponent(text);
    } catch {
      return text;
    }
  };
  const parameters = new Map<string, string>();
  for (const [, name = '', quoted, bare = ''] of (disposition ?? '').matchAll(
    /;\s*([\w*]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/gs,
  )) {
    parameters.set(name.toLowerCase(), quoted?.replaceAll(/\\(.)/gs, '$1') ?? bare.trim());
  }
  const extended = parameters.get('filename*')?.replace(/^[^']*'[^']*'/, '');
  const named = decode(extended || parameters.get('filename') || '');
  return named || stated || decode(urlPath.slice(urlPath.lastIndexOf('/') + 1)) || 'download';
}
