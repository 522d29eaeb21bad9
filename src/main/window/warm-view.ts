import type { WebContentsView } from 'electron';
import type { AppSpec } from '../../config/manifest.js';
import type { ShellWindow } from './shell-window.js';

/**
 * Starts an app's renderer while its backend starts, and gives the view once both are up. The view
 * stays out of the window meanwhile, as loading a page would take the keyboard from a question.
 */
export async function warmViewWhile(
  backend: Promise<unknown>,
  app: AppSpec,
  window: ShellWindow,
): Promise<WebContentsView | undefined> {
  const succeeded = backend.then(
    () => true,
    () => false,
  );
  // The splash comes first.
  if ((await Promise.race([succeeded, window.painted])) !== undefined) return undefined;
  const view = window.makeAppView(app);
  const { webContents: contents } = view;
  await contents.loadURL('about:blank').catch(() => {});
  if (await succeeded) return view;
  contents.close();
  return undefined;
}
