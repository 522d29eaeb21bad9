import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { app, screen, type Rectangle, type Size } from 'electron';
import { stateFolder } from '../../system/folders.js';
import { openStore } from '../../system/store.js';
import type { Installation } from '../launch/installation.js';
import type { Shell } from '../shell.js';
import { fitToScreens, isPlacement, type Placement } from './placement.js';

const SETTLE_MS = 1000;

/** Where the window was left, or else the configured size, on a screen that is there now. */
export function restoredBounds(installation: Installation): Rectangle | Size {
  const areas = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map((s) => s.workArea);
  return fitToScreens(recall(installation)?.bounds ?? configuredSize(installation), areas);
}

export function rememberPlacement(shell: Shell): void {
  const { base } = shell.window;
  let saved = recall(shell);
  let timer: NodeJS.Timeout | undefined;
  if (saved?.maximized) base.maximize();

  function save(): void {
    clearTimeout(timer);
    if (base.isDestroyed() || !base.isVisible() || base.isMinimized() || base.isFullScreen())
      return;
    const placement = {
      bounds: base.getNormalBounds(),
      maximized: base.isMaximized(),
      configured: configuredSize(shell),
    };
    if (!isDeepStrictEqual(placement, saved) && storeOf(shell).write(placement)) saved = placement;
  }
  const saveSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(save, SETTLE_MS);
  };
  base.on('move', saveSoon).on('resize', saveSoon).prependListener('close', save);
  app.on('before-quit', save);
}

function recall(installation: Installation): Placement | undefined {
  const placement = storeOf(installation).read();
  const isCurrent = isDeepStrictEqual(placement?.configured, configuredSize(installation));
  return isCurrent ? placement : undefined;
}

const storeOf = ({ folders }: Installation) =>
  openStore(path.join(stateFolder(folders), 'window.json'), 1, isPlacement);

function configuredSize({ manifest }: Installation): Size {
  const { width, height } = manifest.config.window;
  return { width, height };
}
