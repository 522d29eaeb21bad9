import { BrowserWindow, Menu } from 'electron';
import type { Shell } from '../shell.js';
import { templateWith, type AppItem } from './app-items.js';
import type { Commands } from './commands.js';
import type { Item } from './menu-items.js';
import { itemState, type MenuPlace } from './menu-template.js';

const addedItems: Record<MenuPlace, Item[]> = { file: [], help: [] };
let appItems: AppItem[] = [];
let rebuild = () => {};

/** Gives another feature a menu item, at any time. With no menu bar, it is in the context menu. */
export function addMenuItem(place: MenuPlace, item: Item): void {
  addedItems[place].push(item);
  rebuild();
}

/** Replaces the items of the running app. */
export function showAppItems(items: AppItem[]): void {
  appItems = items;
  rebuild();
}

/** What the context menu offers where there is no menu bar. */
export const extraItems = (): Item[] => [
  ...appItems.map(({ item }) => item),
  ...Object.values(addedItems).flat(),
];

export function setUpMenu(shell: Shell, commands: Commands): void {
  const { manifest, allowsDevTools, lifecycle } = shell;
  let items: Electron.MenuItem[] = [];
  // In place, as a new menu would close one that the user has open.
  const refresh = () => {
    for (const item of items) Object.assign(item, itemState(item.id, lifecycle.state));
  };
  // A click ticks or unticks an app's item, whether or not the state then changes.
  const openApp = (appId: string) => {
    commands.openApp(appId);
    refresh();
  };

  rebuild = () => {
    const template = templateWith(appItems, {
      manifest,
      allowsDevTools,
      platform: process.platform,
      commands: { ...commands, openApp },
      added: addedItems,
    });
    if (!template) return;
    const menu = Menu.buildFromTemplate(template);
    items = menu.items.flatMap(({ submenu }) => submenu?.items ?? []).filter(({ id }) => id);
    refresh();
    Menu.setApplicationMenu(menu);
    for (const popup of BrowserWindow.getAllWindows()) popup.removeMenu();
  };
  rebuild();
  lifecycle.subscribe(refresh);
}
