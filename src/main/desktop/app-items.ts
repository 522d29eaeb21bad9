import { literal, type Item } from './menu-items.js';
import { menuTemplate, type MenuInput } from './menu-template.js';

/** A menu item that the running app has added. */
export interface AppItem {
  /** File, Help, or the name of a menu of the app's own. */
  menu: string;
  item: Item;
}

/** The application menu with the app's own items, whose keys beat the shell's. */
export function templateWith(appItems: AppItem[], input: MenuInput): Item[] | null {
  const itemsIn = (name: string) =>
    appItems.filter(({ menu }) => menu === name).map(({ item }) => item);
  const { file, help } = input.added;
  const added = { file: [...itemsIn('File'), ...file], help: [...itemsIn('Help'), ...help] };
  const template = menuTemplate({ ...input, added });
  if (!template || !input.manifest.config.menu.enabled) return template;

  const own = new Set(appItems.map(({ item }) => item));
  const keysOf = ({ accelerator }: Item) =>
    String(accelerator)
      .toLowerCase()
      .replace(/\b(cmd|ctrl)\b/, 'cmdorctrl');
  const taken = new Set([...own].map(keysOf));
  for (const item of template.flatMap(({ submenu }) => submenu as Item[])) {
    if (!own.has(item) && taken.has(keysOf(item))) delete item.accelerator;
  }
  const names = new Set(
    appItems.map(({ menu }) => menu).filter((name) => !/^(File|Help)$/.test(name)),
  );
  const menus = [...names].map((name) => ({ label: literal(name), submenu: itemsIn(name) }));
  // Help stays last.
  return template.toSpliced(-1, 0, ...menus);
}
