import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fitToScreens, isPlacement } from './placement.js';

const primary = { x: 0, y: 30, width: 1920, height: 1050 };
const left = { x: -1280, y: 0, width: 1280, height: 720 };

test('a window keeps its place while its screen is there', () => {
  const bounds = { x: -1000, y: 50, width: 800, height: 600 };
  expect(fitToScreens(bounds, [primary, left])).toEqual(bounds);
  expect(fitToScreens(bounds, [primary])).toEqual({ width: 800, height: 600 });
});

test('a first size shrinks to the primary screen', () => {
  expect(fitToScreens({ width: 1200, height: 800 }, [left, primary])).toEqual({
    width: 1200,
    height: 720,
  });
});

test('any bounds end up wholly on one screen, or with no place', () => {
  const place = fc.integer({ min: -3000, max: 3000 });
  const side = fc.integer({ min: 100, max: 4000 });
  const anywhere = fc.record({ x: place, y: place, width: side, height: side });
  const staysOnScreen = fc.property(anywhere, (wanted) => {
    const fitted = { ...primary, ...fitToScreens(wanted, [primary, left]) };
    return [primary, left].some(
      ({ x, y, width, height }) =>
        fitted.x >= x &&
        fitted.x + fitted.width <= x + width &&
        fitted.y >= y &&
        fitted.y + fitted.height <= y + height,
    );
  });
  expect(fc.check(staysOnScreen, { seed: 1 }).counterexample).toBeNull();
});

test('a damaged record is not used', () => {
  const good = { bounds: primary, maximized: false, configured: left };
  expect(isPlacement(good)).toBe(true);
  for (const damage of [{ x: null }, { width: 0 }, { height: '600' }, { y: 1.5 }]) {
    expect(isPlacement({ ...good, bounds: { ...primary, ...damage } })).toBe(false);
  }
});
