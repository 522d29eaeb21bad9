import fs from 'node:fs';
import path from 'node:path';
import { dialog, type DownloadItem, type SaveDialogOptions } from 'electron';
import { GivenFolders } from '../../backends/confined/given-folders.js';
import { copyPlainFile } from '../../backends/confined/without-links.js';
import { withScratch } from '../../system/scratch.js';
import type { Shell } from '../shell.js';

/** Whether a confined app may have left a link at the place that the user picks. */
export const needsGuardedSaving = ({ folders }: Shell): boolean =>
  !new GivenFolders(folders.userData).isEmpty;

/**
 * Has `write` make a private draft and name the place for it, if any. The draft is then copied
 * there, following no link that an app may have made.
 */
export function saveGuarded(
  { folders }: Shell,
  write: (draft: string) => Promise<string | undefined>,
): Promise<void> {
  return withScratch(folders.resources, async (scratch) => {
    const draft = path.join(fs.realpathSync(scratch), 'draft');
    const picked = await write(draft);
    if (picked) await copyPlainFile(draft, new GivenFolders(folders.userData).resolve(picked));
  });
}

/** Chromium would follow a link, so it gets a draft to write. Gives where the file was saved. */
export async function downloadGuarded(
  item: DownloadItem,
  options: SaveDialogOptions,
  shell: Shell,
): Promise<string | undefined> {
  let saved: string | undefined;
  await saveGuarded(shell, async (draft) => {
    // Electron takes a path only while `will-download` runs, so nothing before this may wait.
    item.setSavePath(draft);
    let isDone = false;
    const ended = new Promise((resolve) => item.once('done', (_event, state) => resolve(state)));
    void ended.then(() => (isDone = true));
    const { filePath } = await dialog.showSaveDialog(shell.window.base, options);
    if (!filePath && !isDone) item.cancel();
    if ((await ended) === 'completed') saved = filePath || undefined;
    return saved;
  });
  return saved;
}
