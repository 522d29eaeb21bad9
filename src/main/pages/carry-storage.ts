import type { WebContents, WebContentsView } from 'electron';
import type { RunningApp } from '../../backends/backend.js';
import { LOOPBACK, noteStoragePort, storagePort } from '../../backends/port.js';
import type { AppSpec } from '../../config/manifest.js';
import { messageOf } from '../../system/failure.js';
import { stateFolder } from '../../system/folders.js';
import { TIMED_OUT, unlessAborted, within } from '../../system/waiting.js';
import type { Shell } from '../shell.js';
import { receiveStorage, sendStorage } from './storage-copy.js';

const CARRYING_MS = 60_000;

/**
 * Brings the page's storage along when the app runs on another port than last time. Cookies need
 * no help, as they ignore ports. Gives the view in which the app is then to load.
 */
export async function carryStorage(
  app: AppSpec,
  running: RunningApp,
  { folders, log, window }: Shell,
  signal: AbortSignal,
  warm?: WebContentsView,
): Promise<WebContentsView | undefined> {
  const { origin, port } = new URL(running.url);
  const before = storagePort(stateFolder(folders), app.id);
  if (before === undefined || before === Number(port) || signal.aborted) return warm;

  const view = warm ?? window.makeAppView(app);
  const { webContents: contents } = view;
  const { session } = contents;
  const source = `http://${LOOPBACK}:${before}`;
  // No request leaves the shell, as the old port may now be another program's.
  session.protocol.handle('http', ({ url }) => {
    const body = url.startsWith(`${origin}/`) ? `<iframe src="${source}/"></iframe>` : '';
    return new Response(body, { headers: { 'content-type': 'text/html' } });
  });
  try {
    const outcome = await within(CARRYING_MS, unlessAborted(copyTo(origin, contents), signal));
    if (outcome === TIMED_OUT) throw new Error('it took too long');
    session.flushStorageData();
    noteStoragePort(stateFolder(folders), app.id, Number(port));
    return view;
  } catch (error) {
    // The old origin still has it all, and the next launch starts from there.
    log.warn(`The page's storage stays with port ${before}: ${messageOf(error)}.`);
    if (!contents.isDestroyed()) contents.close();
    return undefined;
  } finally {
    session.protocol.unhandle('http');
  }
}

async function copyTo(origin: string, contents: WebContents): Promise<void> {
  // One would answer in place of the blank pages. The app registers it again.
  await contents.session.clearStorageData({ storages: ['serviceworkers'] });
  await contents.loadURL(`${origin}/`);
  const { mainFrame } = contents;
  const [source] = mainFrame.frames;
  if (!source) throw new Error('its frame did not load');
  const received = mainFrame.executeJavaScript(`(${receiveStorage.toString()})()`);
  // A frame runs scripts in order, so the parent listens once it has answered this one.
  const sent = mainFrame
    .executeJavaScript('0')
    .then(() => source.executeJavaScript(`(${sendStorage.toString()})(${JSON.stringify(origin)})`));
  await Promise.all([received, sent]);
  await contents.loadURL('about:blank');
}
