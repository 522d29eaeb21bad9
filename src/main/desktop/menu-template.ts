import type { Manifest } from '../../config/manifest.js';
import { text } from '../../shared/messages.js';
import type { LifecycleState } from '../../shared/states.js';
import type { Commands } from './commands.js';
import { groups, literal, roleItem, type Item, type ItemName } from './menu-items.js';

export type MenuPlace = 'file' | 'help';

export interface MenuInput {
  manifest: Manifest;
  platform: NodeJS.Platform;
  allowsDevTools: boolean;
  commands: Commands;
  /** Items of other features. */
  added: Record<MenuPlace, Item[]>;
}

type Labelled = Exclude<keyof Commands & ItemName, 'openLink'>;

const NEED_A_PAGE =
  'openBookmark back forward print savePdf find findNext findPrevious reload forceReload'.split(
    ' ',
  );

/** The application menu, or null for none. */
export function menuTemplate(input: MenuInput): Item[] | null {
  const { manifest, platform, allowsDevTools, commands, added } = input;
  const { enabled, template, help_url: helpUrl } = manifest.config.menu;
  const isMac = platform === 'darwin';
  const isFull = enabled && template === 'default';
  const item = (id: Labelled, accelerator?: string): Item => {
    return { id, label: text(`menu.${id}`), accelerator, click: () => commands[id]() };
  };
  const menu = (name: ItemName, ...parts: (Item[] | false)[]): Item => ({
    label: text(`menu.${name}`).replace('&', isMac ? '' : '&'),
    submenu: groups(...parts),
  });

  const printing = [item('savePdf'), item('print', 'CmdOrCtrl+P')];
  const finding = [
    item('find', 'CmdOrCtrl+F'),
    item('findNext', isMac ? 'Cmd+G' : 'F3'),
    item('findPrevious', isMac ? 'Shift+Cmd+G' : 'Shift+F3'),
  ];
  const moving = [
    item('back', isMac ? 'Cmd+[' : 'Alt+Left'),
    item('forward', isMac ? 'Cmd+]' : 'Alt+Right'),
  ];
  const zooming = [
    item('resetZoom', 'CmdOrCtrl+0'),
    item('zoomIn', 'CmdOrCtrl+Plus'),
    item('zoomOut', 'CmdOrCtrl+-'),
  ];
  const otherZoomKeys = [
    item('zoomIn', 'CmdOrCtrl+='),
    item('zoomIn', 'CmdOrCtrl+numadd'),
    item('zoomOut', 'CmdOrCtrl+numsub'),
  ];
  const devTools = allowsDevTools && [item('devTools', isMac ? 'Alt+Cmd+I' : 'Ctrl+Shift+I')];
  const undoing = roles('undo', 'redo');

  const naming = (role: 'hide' | 'quit'): Item => ({
    role,
    label: literal(text(`menu.${role}`, { app: manifest.name })),
  });
  const appMenu: Item = {
    label: literal(manifest.name),
    submenu: groups(
      [{ ...item('about'), label: literal(text('about.title', { app: manifest.name })) }],
      isFull && roles('services'),
      isFull && [naming('hide'), ...roles('hideOthers', 'unhide')],
      [naming('quit')],
    ),
  };
  const editMenu = menu(
    'edit',
    isFull && undoing,
    [
      ...roles('cut', 'copy', 'paste', 'selectAll'),
      ...keysOnly(otherZoomKeys),
      ...(isFull
        ? []
        : keysOnly([...(isMac ? undoing : []), ...moving, ...finding, ...zooming, ...printing])),
    ],
    isFull && finding,
  );
  // macOS always has a menu bar, and without these two its keys for Quit and Paste do nothing.
  if (!enabled) return isMac ? [appMenu, editMenu] : null;

  const leave = isMac
    ? roles('close')
    : [{ label: text('button.quit'), accelerator: 'Ctrl+Q', click: commands.quit }];
  const reloading = [item('reload', 'CmdOrCtrl+R'), item('forceReload', 'Shift+CmdOrCtrl+R')];
  const maximize: Item = isMac ? { role: 'zoom', label: text('menu.maximize') } : item('maximize');
  const help = [...(helpUrl ? [item('documentation')] : []), item('viewLogs')];
  const menus: (Item | false)[] = [
    isMac && appMenu,
    menu('file', [item('openBookmark')], added.file, isFull && printing, leave),
    editMenu,
    isFull
      ? menu('view', moving, reloading, zooming, roles('togglefullscreen'), devTools)
      : devTools && menu('view', devTools),
    manifest.isSuite && menu('apps', ...suiteItems(input)),
    isFull && {
      ...menu('window', [roleItem('minimize'), maximize]),
      ...(isMac && { role: 'window' }),
    },
    { ...menu('help', help, added.help, [item('about')]), ...(isMac && { role: 'help' }) },
  ];
  return menus.filter((each) => each !== false);
}

/** What an item shows in a state, for the items that depend on it. */
export function itemState(id: string, state: LifecycleState): Pick<Item, 'enabled' | 'checked'> {
  if (NEED_A_PAGE.includes(id)) return { enabled: state.view === 'running' };
  if (id === 'backToLauncher') return { enabled: 'appId' in state };
  if (id.startsWith('app:')) return { checked: 'appId' in state && id === `app:${state.appId}` };
  return {};
}

function suiteItems({ manifest, commands }: MenuInput): Item[][] {
  const back = {
    id: 'backToLauncher',
    label: text('menu.backToLauncher'),
    accelerator: 'CmdOrCtrl+L',
  };
  const apps = manifest.apps.map(({ id, name }, index): Item => ({
    id: `app:${id}`,
    label: literal(name),
    type: 'checkbox',
    accelerator: index < 9 ? `CmdOrCtrl+${index + 1}` : undefined,
    click: () => commands.openApp(id),
  }));
  return [[{ ...back, click: commands.backToLauncher }], apps];
}

const roles = (...names: (Item['role'] & ItemName)[]) => names.map((role) => roleItem(role));

/** A hidden item still answers to its key. */
const keysOnly = (items: Item[]): Item[] =>
  items
    .filter((item) => item.accelerator ?? item.role)
    .map((item) => ({ ...item, visible: false }));
