interface FrameWindow extends Window {
  Shiny?: { shinyapp?: { config?: unknown } };
}

/**
 * Gives null once the app in Shinylive's frame has a session, or else the cause as a log.
 * It runs inside the page, so it must stand alone.
 */
export async function awaitConnection(): Promise<{ log: string } | null> {
  const POLL_MS = 20;
  // Shinylive reloads the page after some errors, and fills in the text of others a moment later.
  const GRACE_MS = 500;
  const LINES_KEPT = 20;
  const textOf = (element?: HTMLElement | null) => element?.innerText.trim() ?? '';

  let uncaught: string | undefined;
  addEventListener('error', ({ message }) => (uncaught = message));
  addEventListener('unhandledrejection', ({ reason }) => (uncaught = String(reason)));
  const printedByR: string[] = [];
  const { error: printError } = console;
  console.error = (...values: unknown[]) => {
    const [, line] = /^preload error:([^]*)/.exec(String(values[0])) ?? [];
    if (line && printedByR.push(line) > LINES_KEPT) printedByR.shift();
    printError(...values);
  };

  function troubleIn(frame: HTMLIFrameElement): string | undefined {
    if (!frame.getAttribute('src')) return undefined;
    const page = frame.contentDocument;
    if (!page) return "The browser refused to show the app's frame.";
    // When an R app fails to start, Shinylive 0.10.14 and older never answer the frame's request.
    if (page.URL === 'about:blank' && uncaught?.includes('Unexpected response type')) {
      return printedByR.join('\n') || uncaught;
    }
    if (page.URL === 'about:blank' || page.readyState !== 'complete') return undefined;
    if (page.getElementById('shiny-disconnected-overlay')) return 'The session ended at once.';
    if ((frame.contentWindow as FrameWindow).Shiny) return undefined;
    return `The app answered with a page that is not Shiny's.\n${textOf(page.body)}`;
  }

  function trouble(frames: HTMLIFrameElement[]): string | undefined {
    const notice = document.querySelector<HTMLElement>('.loading-wrapper-error');
    if (notice) return textOf(notice.querySelector<HTMLElement>('.error-log')) || textOf(notice);
    // Once the app's frame exists, an uncaught error may be a harmless one of another script.
    return frames.length === 0 ? uncaught : frames.map(troubleIn).find(Boolean);
  }

  const isConnected = (frame: HTMLIFrameElement) =>
    frame.contentDocument && (frame.contentWindow as FrameWindow).Shiny?.shinyapp?.config;

  for (let calm = performance.now(); ;) {
    const frames = [...document.querySelectorAll<HTMLIFrameElement>('iframe.app-frame')];
    if (frames.some(isConnected)) return null;
    const log = trouble(frames);
    if (log === undefined) calm = performance.now();
    else if (performance.now() - calm > GRACE_MS) return { log };
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}
