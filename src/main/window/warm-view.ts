import type { WebContentsView } from 'electron';
import { strategyOf } from '../../backends/strategies.js';
import type { AppSpec } from '../../config/manifest.js';
import { TIMED_OUT, within } from '../../system/waiting.js';
import type { ShellWindow } from './shell-window.js';

const WARMING_MS = 3000;

/**
 * Starts an app's renderer while its backend starts, and gives the view once both are up. The view
 * stays out of the window meanwhile, as loading a page would take the keyboard from a question.
 */
export async function warmViewWhile(
  backend: Promise<unknown>,
  app: AppSpec,
  window: ShellWindow,
  signal: AbortSignal,
): Promise<WebContentsView | undefined> {
  // A cross-origin isolated page gets a new process in any case.
  if (strategyOf(app).runsInPage) return undefined;
  const succeeded = backend.then(
    () => true,
    () => false,
  );
  // The splash comes first.
  if ((await Promise.race([succeeded, window.painted])) !== undefined) return undefined;
  const view = window.makeAppView(app);
  const { webContents: contents } = view;
  const isWarm = await within(WARMING_MS, contents.loadURL('about:blank')).then(
    (outcome) => outcome !== TIMED_OUT,
    () => false,
  );
  if (isWarm && (await succeeded) && !signal.aborted) return view;
  if (!contents.isDestroyed()) contents.close();
  return undefined;
}
