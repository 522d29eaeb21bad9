import type { MenuItemConstructorOptions } from 'electron';

export type Item = MenuItemConstructorOptions;

/** The groups that have items, with a line between each two. */
export const groups = (...parts: (Item[] | false)[]): Item[] =>
  parts
    .filter((part): part is Item[] => part !== false && part.length > 0)
    .flatMap((part, index) => (index === 0 ? part : [{ type: 'separator' }, ...part]));

/** In a label, a lone & would mark a shortcut and vanish. */
export const literal = (text: string): string => text.replaceAll('&', '&&');
