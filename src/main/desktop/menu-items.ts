import type { MenuItemConstructorOptions } from 'electron';
import { text, type PlainKey } from '../../shared/messages.js';

export type Item = MenuItemConstructorOptions;

type NameOf<Key> = Key extends `menu.${infer Name}` ? Name : never;
export type ItemName = NameOf<PlainKey>;

/** Electron's own labels for roles are English on every system. */
export const roleItem = (role: Item['role'] & ItemName, enabled?: boolean): Item => ({
  role,
  label: text(`menu.${role}`),
  ...(enabled !== undefined && { enabled }),
});

/** The groups that have items, with a line between each two. */
export const groups = (...parts: (Item[] | false)[]): Item[] =>
  parts
    .filter((part): part is Item[] => part !== false && part.length > 0)
    .flatMap((part, index) => (index === 0 ? part : [{ type: 'separator' }, ...part]));

/** In a label, a lone & would mark a shortcut and vanish. */
export const literal = (text: string): string => text.replaceAll('&', '&&');
