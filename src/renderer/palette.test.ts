import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contrast, paletteOf } from './palette.js';

const channel = fc.nat(255);
const colour = fc.tuple(channel, channel, channel);
const wish = fc.option(colour, { nil: undefined });

test('contrast is as WCAG defines it', () => {
  expect(contrast([0, 0, 0], [255, 255, 255])).toBeCloseTo(21);
  expect(contrast([118, 118, 118], [255, 255, 255])).toBeCloseTo(4.54);
});

test('all text is readable, whatever the colours', () => {
  const wishes = fc.record({ background: colour, foreground: wish, primary: wish });
  const isReadable = fc.property(wishes, (given) => {
    const palette = paletteOf(given);
    const texts = [palette.text, palette.muted, palette['accent-text'], palette.danger];
    const grounds = [palette.background, palette.surface, palette.well];
    const ratios = texts.flatMap((text) => grounds.map((ground) => contrast(text, ground)));
    return Math.min(...ratios, contrast(palette['on-primary'], palette.primary)) >= 4.5;
  });
  expect(fc.check(isReadable, { seed: 1, numRuns: 3000 }).counterexample).toBeNull();
});

test('colours that are readable already are kept', () => {
  const wishes = {
    background: [255, 255, 255],
    foreground: [100, 100, 100],
    primary: [0, 70, 140],
  } as const;
  expect(paletteOf(wishes)).toMatchObject({ text: wishes.foreground, accent: wishes.primary });
});
