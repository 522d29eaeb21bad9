import { webFrame } from 'electron';
import { PAGE_WATCH, VERIFY_VARIABLE, type PageReport } from '../../shared/verification.js';

interface ShinyApp {
  config?: unknown;
  isConnected(): boolean;
  $values?: Record<string, unknown>;
  $errors?: Record<string, { message?: string; type?: string | string[] | null }>;
  makeRequest?(method: string, args: unknown[], done: () => void, failed: () => void): void;
  dispatchMessage?(data: unknown): unknown;
  receiveOutput?(name: string, value: unknown): unknown;
  sendInput?(values: object): unknown;
}

interface ServerMessage {
  busy?: 'busy' | 'idle';
  progress?: { message?: { id: string; persistent?: boolean } };
  values?: object;
  errors?: object;
  modal?: { type: string };
}

type ShinyWindow = Window & {
  Shiny?: { shinyapp?: ShinyApp; inputBindings?: unknown };
  jQuery?: { active?: number };
};

/**
 * Under `verify`, follows what Shiny does in this document from its first script on. A view is
 * complete once nothing new has happened for a moment, and the server has answered a later request.
 */
export function watchPageForVerify(): void {
  if (!process.env[VERIFY_VARIABLE]) return;
  void webFrame.executeJavaScript(`(${watch.toString()})(${JSON.stringify(PAGE_WATCH)})`);
}

/** Runs in the page's own world, so it must stand alone. */
function watch(name: string): void {
  /** One change may bring the next, so the page has to stay as it is for this long. */
  const QUIET_MS = 400;
  /** A page that still changes after this long, and this many rounds, is driven by a timer. */
  const RESTLESS = { ms: 15_000, rounds: 30 };
  const WIDGETS = '.html-widget-output, .shiny-ipywidget-output';
  const page = window as ShinyWindow;

  const thrown = new Set<string>();
  const undrawable = new Map<string, string>();
  const isAnOutputs = (words: string) => [...undrawable.values()].includes(words);
  let logged: string | undefined;
  const wordsOf = (error: unknown) => String((error as Error | undefined)?.message ?? error);
  addEventListener('error', ({ message, error, filename, lineno }) => {
    // The first is no fault. The second is all that is told of another site's script.
    if (/^(ResizeObserver loop|Script error)/.test(message)) return;
    if (isAnOutputs(wordsOf(error))) return;
    const file = filename.split('?')[0]!.split('/').pop() || 'the page';
    thrown.add(`${wordsOf(error ?? message)} (${file}, line ${lineno})`);
  });
  addEventListener('unhandledrejection', (event) => {
    // A request that the page called off, or what needs a user's click, such as playing a sound.
    if (['AbortError', 'NotAllowedError'].includes(event.reason?.name)) return;
    setTimeout(() => event.defaultPrevented || thrown.add(wordsOf(event.reason)));
  });
  const log = console.error;
  console.error = (...parts: unknown[]) => {
    logged ??= parts.find((part) => part instanceof Error)?.message;
    log(...parts);
  };

  // Only what has not been seen before counts as a change, so that a clock cannot keep us waiting.
  const seen = new Set<string>();
  let [changes, changedAt, rounds] = [0, 0, 0];
  let view = { number: -1, at: 0, rounds: 0 };
  function note(fact: string): void {
    const now = performance.now();
    const isRestless = now - view.at > RESTLESS.ms && rounds - view.rounds > RESTLESS.rounds;
    if (seen.has(fact) || isRestless) return;
    seen.add(fact);
    [changes, changedAt] = [changes + 1, now];
  }

  const inBackground = new Set<string>();
  const sent = new Map<string, number>();
  let isBusy = false;
  let onIdle: (() => void) | undefined;

  function onMessage({ busy, progress, values, errors, modal }: ServerMessage): void {
    if (busy) isBusy = busy === 'busy';
    if (busy === 'idle') {
      rounds++;
      onIdle?.();
    }
    // An extended task leaves the session idle while its output waits.
    if (progress?.message?.persistent) inBackground.add(progress.message.id);
    for (const id of Object.keys({ ...values, ...errors })) inBackground.delete(id);
    if (modal) note(`modal ${modal.type}`);
  }

  // Shiny catches what its handlers throw, and only logs it.
  function catching(call: () => unknown, onError: (words: string) => void): unknown {
    const report = (error: unknown) => {
      onError(wordsOf(error));
      throw error;
    };
    try {
      const result = call();
      return result instanceof Promise ? result.catch(report) : result;
    } catch (error) {
      return report(error);
    }
  }

  function follow(app: ShinyApp): ShinyApp {
    const dispatch = app.dispatchMessage?.bind(app);
    const receive = app.receiveOutput?.bind(app);
    const send = app.sendInput?.bind(app);
    if (!dispatch || !receive || !send) return app;
    app.dispatchMessage = (data) => {
      if (typeof data === 'string') onMessage(JSON.parse(data));
      return catching(
        () => dispatch(data),
        (words) => thrown.add(words),
      );
    };
    app.receiveOutput = (id, value) =>
      catching(
        () => receive(id, value),
        (words) => undrawable.set(id, words),
      );
    app.sendInput = (values) => {
      for (const id of Object.keys(values)) {
        sent.set(id, Math.min(5, (sent.get(id) ?? 0) + 1));
        note(`input ${id} ${sent.get(id)}`);
      }
      return send(values);
    };
    return app;
  }

  addEventListener('DOMContentLoaded', () => {
    if (!page.Shiny) return;
    let app = page.Shiny.shinyapp && follow(page.Shiny.shinyapp);
    Object.defineProperty(page.Shiny, 'shinyapp', {
      configurable: true,
      enumerable: true,
      get: () => app,
      set(made) {
        app = made && follow(made);
      },
    });
  });

  let asking: { changes: number; isAnswered: boolean } | undefined;

  /** Whether the server has finished all that the page has asked of it. Silence does not tell. */
  function hasCaughtUp(app: ShinyApp): boolean {
    if (asking?.changes === changes) return asking.isAnswered;
    const question = { changes, isAnswered: false };
    asking = question;
    // R and Python both answer an upload of no files, in its turn, and the app never sees it.
    const roundTrip = () =>
      new Promise<void>((done) =>
        app.makeRequest ? app.makeRequest('uploadInit', [[]], done, done) : done(),
      );
    void roundTrip()
      .then(() => new Promise<void>((done) => (isBusy ? (onIdle = done) : done())))
      // The outputs of a round follow the word that it is over.
      .then(roundTrip)
      .then(() => (question.isAnswered = true));
    return false;
  }

  function isShown(element: Element): boolean {
    const { parentElement: parent } = element;
    if (parent && getComputedStyle(element).display === 'contents') return isShown(parent);
    return element.checkVisibility();
  }

  const isDrawn = (element: Element): boolean =>
    [...element.querySelectorAll('*')].some(
      (part) =>
        part.shadowRoot ??
        (part.matches('canvas, svg, img, iframe, video, audio, input, select, textarea, button') ||
          (!part.matches('style, script') && !part.children.length && part.textContent?.trim())),
    );

  type State = 'ready' | 'blank' | 'working' | { error: string };

  function stateOf(output: Element, { $values, $errors }: ShinyApp): State {
    const { id } = output;
    if (undrawable.has(id)) return { error: undrawable.get(id)! };
    if (inBackground.has(id)) return 'working';
    const { message, type } = $errors?.[id] ?? {};
    if (message && !/validation|silent/.test(String(type))) return { error: message };
    if (($values?.[id] ?? null) === null) return 'blank';
    const notice = output.querySelector('.jupyter-widgets-error-widget');
    if (notice) return { error: logged ?? notice.textContent ?? '' };
    // Some widgets catch their own error. One in the console counts only if nothing was drawn.
    if (output.matches(WIDGETS) && !isDrawn(output) && !output.textContent?.trim()) {
      return logged ? { error: logged } : 'blank';
    }
    const images = output.querySelectorAll<HTMLImageElement>(':scope > img[src^="data:"]');
    return [...images].every(({ complete }) => complete) ? 'ready' : 'working';
  }

  function report(number: number, patienceMs: number): PageReport {
    if (number !== view.number) {
      view = { number, at: performance.now(), rounds };
      note(`view ${number}`);
    }
    const app = page.Shiny?.shinyapp;
    const [arrival] = performance.getEntriesByType('navigation') as { responseStatus?: number }[];
    const base = {
      thrown: [...thrown].filter((words) => !isAnOutputs(words)),
      failed: [],
      working: [],
      quietMs: 0,
    };
    if (!app?.config) {
      const isComing = page.Shiny?.inputBindings ?? document.readyState === 'loading';
      const isErrorPage = !isComing && (arrival?.responseStatus ?? 0) >= 500;
      const errorPage = isErrorPage ? document.body.innerText : undefined;
      return { ...base, session: isComing ? 'coming' : 'none', isSettled: !isComing, errorPage };
    }
    if (!app.isConnected()) return { ...base, session: 'closed', isSettled: false };

    const states = [...document.querySelectorAll('.shiny-bound-output')]
      // A dialog that is still fading in is not shown yet.
      .filter((output) => isShown(output) || output.closest('#shiny-modal:not(.in, .show)'))
      .map((output) => ({ id: output.id, state: stateOf(output, app) }));
    for (const { id, state } of states) note(`${id} ${typeof state === 'string' && state}`);
    const working = states.filter(({ state }) => state === 'working').map(({ id }) => id);
    const hasEmptyFrame = [...document.querySelectorAll('iframe')].some(
      (frame) => frame.src && isShown(frame) && frame.contentDocument?.URL === 'about:blank',
    );
    // A table fetches its rows by a request of its own. A page may also keep one open for good.
    const isFetching = Boolean(page.jQuery?.active);
    // A debounced input may yet fill an empty output, or mend a failed one.
    const isComplete =
      !hasEmptyFrame && !isFetching && states.every(({ state }) => state === 'ready');
    const quietMs = performance.now() - changedAt;
    const isQuiet = working.length === 0 && quietMs >= (isComplete ? QUIET_MS : patienceMs);
    return {
      ...base,
      session: 'open',
      isSettled: isQuiet && hasCaughtUp(app),
      quietMs,
      working: states.flatMap(({ id, state }) => (state === 'ready' ? [] : id)),
      failed: states.flatMap(({ id, state }) =>
        typeof state === 'string' ? [] : `${id}: ${state.error}`,
      ),
    };
  }

  Object.defineProperty(window, name, { value: report, configurable: true });
}
