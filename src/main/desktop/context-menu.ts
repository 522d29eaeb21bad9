import { clipboard, Menu, type ContextMenuParams, type WebContents } from 'electron';
import { judgeNavigation, type PagePolicy } from '../pages/policy.js';
import type { Shell } from '../shell.js';
import type { Commands } from './commands.js';
import { contextTemplate, type Actions } from './context-template.js';
import { canGoBack, goBack, goForward } from './history.js';
import { extraItems } from './menu.js';

export function setUpContextMenu(shell: Shell, commands: Commands): void {
  const { config, isSuite } = shell.manifest;
  let policy: PagePolicy | undefined;
  shell.events.on('page', (page) => (policy = page.policy));

  function pageActions(contents: WebContents, clicked: ContextMenuParams): Actions {
    const { linkURL: link, srcURL: image, x, y } = clicked;
    // A link to the app itself is of no use elsewhere, as it needs the window's secret.
    const leadsOutside = policy !== undefined && judgeNavigation(link, policy) === 'system';
    return {
      openLink: leadsOutside && (() => commands.openLink(link)),
      copyLink: leadsOutside && (() => void clipboard.writeText(link)),
      copyImage: () => contents.copyImageAt(x, y),
      saveImage: /^(https?|data|blob):/.test(image) && (() => contents.downloadURL(image)),
      back: canGoBack(contents) && (() => goBack(contents)),
      forward: contents.navigationHistory.canGoForward() && (() => goForward(contents)),
      openBookmark: !config.menu.enabled && commands.openBookmark,
      reload: commands.reload,
      find: contents === shell.window.appContents && commands.find,
      savePdf: commands.savePdf,
      print: commands.print,
    };
  }

  shell.events.on('contents', (contents, role) => {
    contents.on('context-menu', (_event, clicked) => {
      const actions: Actions = {
        ...(role !== 'lifecycle' && pageActions(contents, clicked)),
        backToLauncher:
          isSuite &&
          role !== 'popup' &&
          'appId' in shell.lifecycle.state &&
          commands.backToLauncher,
      };
      const added = config.menu.enabled ? [] : extraItems();
      const template = contextTemplate(clicked, actions, added);
      if (template.length > 0) Menu.buildFromTemplate(template).popup();
    });
  });
}
