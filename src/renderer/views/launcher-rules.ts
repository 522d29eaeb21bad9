import type { AppCard } from '../../shared/appearance.js';
import { LANGUAGE_NAME } from '../../shared/states.js';

/** Whether each word of the filter is on the card, whatever its case and accents. */
export function matches(app: AppCard, filter: string): boolean {
  const text = fold(`${app.name} ${app.description ?? ''} ${LANGUAGE_NAME[app.language]}`);
  return fold(filter)
    .split(/\s+/)
    .every((word) => text.includes(word));
}

/** The first letter, digit or picture of a name. */
export function initialOf(name: string): string {
  const [initial = '?'] = /[\p{L}\p{N}\p{Extended_Pictographic}]\p{M}*/u.exec(name) ?? [];
  const upper = initial.toUpperCase();
  return upper.length === initial.length ? upper : initial;
}

/** The card that a key moves to in a grid; -1 is above the first row. */
export function indexAfterKey(
  key: string,
  index: number,
  columns: number,
  count: number,
): number | undefined {
  const last = count - 1;
  const isInLastRow = Math.floor(index / columns) === Math.floor(last / columns);
  return {
    ArrowLeft: Math.max(index - 1, 0),
    ArrowRight: Math.min(index + 1, last),
    ArrowUp: Math.max(index - columns, -1),
    ArrowDown: isInLastRow ? index : Math.min(index + columns, last),
    Home: 0,
    End: last,
  }[key];
}

const fold = (text: string) => text.normalize('NFKD').replaceAll(/\p{M}/gu, '').toLowerCase();
