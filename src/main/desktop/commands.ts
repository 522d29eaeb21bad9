import { app, BrowserWindow, shell as system, type WebContents } from 'electron';
import { messageOf } from '../../system/failure.js';
import type { Shell } from '../shell.js';
import { askForAppLink } from './app-links.js';
import { FindBar } from './find-bar.js';
import { goBack, goForward } from './history.js';
import { dismissTextBox } from './text-box.js';
import { setUpZoom } from './zoom.js';

export type Commands = ReturnType<typeof commandsOf>;

/** All that a menu item can do. */
export function commandsOf(shell: Shell) {
  const { window, lifecycle, log } = shell;
  const findBar = new FindBar(shell);
  const zoom = setUpZoom(shell);
  const popup = () => BrowserWindow.getFocusedWindow()?.webContents;
  const onPage = (act: (page: WebContents) => unknown) => (): void => {
    const page = popup() ?? window.appContents;
    if (!page || lifecycle.state.view !== 'running') return;
    dismissTextBox(page);
    void act(page);
  };
  const printing = () => import('./printing.js');

  function openLink(url: string): void {
    if (!/^(https?|mailto):/i.test(url)) return;
    system.openExternal(url).catch((error) => log.warn(`No link opened: ${messageOf(error)}`));
  }

  return {
    print: onPage(async (page) => (await printing()).print(page, shell)),
    savePdf: onPage(async (page) => (await printing()).savePdf(page, shell)),
    find: () => findBar.open(),
    findNext: () => findBar.step(true),
    findPrevious: () => findBar.step(false),
    openBookmark: () => void askForAppLink(shell),
    back: onPage(goBack),
    forward: onPage(goForward),
    reload: onPage((page) => page.reload()),
    forceReload: onPage((page) => page.reloadIgnoringCache()),
    resetZoom: () => zoom('reset'),
    zoomIn: () => zoom('in'),
    zoomOut: () => zoom('out'),
    maximize: () => (window.base.isMaximized() ? window.base.unmaximize() : window.base.maximize()),
    devTools: () => (popup() ?? window.activeContents)?.toggleDevTools(),
    documentation: () => openLink(shell.manifest.config.menu.help_url ?? ''),
    viewLogs: () => shell.showLogs(),
    about: () => void import('./about.js').then(({ showAbout }) => showAbout(shell, openLink)),
    backToLauncher: () => lifecycle.backToLauncher(),
    quit: () => app.quit(),
    openApp: (appId: string) => lifecycle.open(appId),
    openLink,
  };
}
