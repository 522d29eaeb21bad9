import { dialog } from 'electron';
import { text } from '../../shared/messages.js';
import type { Shell } from '../shell.js';
import { aboutText } from './about-text.js';
import { appIcon } from './icons.js';

export async function showAbout(shell: Shell, openLink: (url: string) => void): Promise<void> {
  const { links, ...words } = aboutText(shell.manifest);
  // On macOS the menu bar is there even while the window is hidden.
  shell.window.raise();
  const { response } = await dialog.showMessageBox(shell.window.base, {
    ...words,
    icon: appIcon(shell).resize({ height: 64 }),
    buttons: [...links.map(({ label }) => label), text('button.close')],
    defaultId: links.length,
    cancelId: links.length,
    noLink: true,
  });
  const link = links[response];
  if (link) openLink(link.url);
}
