import type { Rectangle, Size } from 'electron';
import { isRecord } from '../../system/store.js';

export interface Placement {
  /** Of the window when it is not maximised. */
  bounds: Rectangle;
  maximized: boolean;
  /** The size that the config asked for then. When the author changes it, the new one wins. */
  configured: Size;
}

/** Bounds that lie wholly on one screen. `areas` are the work areas, the primary one first. */
export function fitToScreens(wanted: Rectangle | Size, areas: Rectangle[]): Rectangle | Size {
  const place = 'x' in wanted ? wanted : undefined;
  const shared = (area: Rectangle) => (place ? overlap(place, area) : 0);
  const [area] = areas.toSorted((one, other) => shared(other) - shared(one));
  if (!area) return { width: wanted.width, height: wanted.height };
  const width = Math.min(wanted.width, area.width);
  const height = Math.min(wanted.height, area.height);
  // With no place, the window opens in the middle.
  if (!place || shared(area) === 0) return { width, height };
  return {
    x: Math.min(Math.max(place.x, area.x), area.x + area.width - width),
    y: Math.min(Math.max(place.y, area.y), area.y + area.height - height),
    width,
    height,
  };
}

export function isPlacement(value: unknown): value is Placement {
  if (!isRecord(value) || !isSize(value.bounds) || !isSize(value.configured)) return false;
  const { x, y } = value.bounds;
  return Number.isInteger(x) && Number.isInteger(y) && typeof value.maximized === 'boolean';
}

const isSize = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) &&
  [value.width, value.height].every((side) => Number.isInteger(side) && Number(side) >= 50);

function overlap(one: Rectangle, other: Rectangle): number {
  const along = (start: 'x' | 'y', length: 'width' | 'height') => {
    const end = Math.min(one[start] + one[length], other[start] + other[length]);
    return Math.max(end - Math.max(one[start], other[start]), 0);
  };
  return along('x', 'width') * along('y', 'height');
}
