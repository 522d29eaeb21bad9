/** Red, green and blue, each from 0 to 255. */
export type Rgb = readonly [number, number, number];

export interface Wishes {
  background: Rgb;
  foreground?: Rgb;
  primary?: Rgb;
}

const WHITE: Rgb = [255, 255, 255];
const BLACK: Rgb = [0, 0, 0];
/** What WCAG's level AA asks of text, and of large text and controls. */
export const TEXT_CONTRAST = 4.5;
export const LEAST_CONTRAST = 3;

/** The page's colours: those wished for, each moved no further than it takes to be readable. */
export function paletteOf({ background, foreground, primary }: Wishes) {
  const dark = isDark(background);
  const ink = dark ? WHITE : BLACK;
  // On a mid-tone, a surface nearer to the text's colour would leave no readable text at all.
  const shade = (amount: number) => {
    const nearer = mix(background, ink, amount);
    return contrast(nearer, ink) >= 7 ? nearer : mix(background, dark ? BLACK : WHITE, amount * 2);
  };
  const surface = dark ? shade(0.06) : mix(background, WHITE, 0.75);
  const well = dark ? mix(background, BLACK, 0.25) : shade(0.025);
  const readable = (colour: Rgb, least = TEXT_CONTRAST) =>
    [background, surface, well].reduce((result, on) => readableOn(on, result, least, ink), colour);

  const text = readable(foreground ?? (dark ? [241, 245, 249] : [15, 23, 42]));
  const wished = primary ?? (dark ? [129, 140, 248] : [79, 70, 229]);
  return {
    background,
    surface,
    well,
    text,
    muted: readable(mix(text, background, 0.32)),
    line: mix(background, ink, dark ? 0.17 : 0.11),
    primary: wished,
    'on-primary': isDark(wished) ? WHITE : BLACK,
    accent: readable(wished, LEAST_CONTRAST),
    'accent-text': readable(wished),
    danger: readable(dark ? [248, 113, 113] : [200, 30, 30]),
  };
}

export const isDark = (colour: Rgb): boolean => contrast(colour, WHITE) > contrast(colour, BLACK);

export function readableOn(
  background: Rgb,
  colour: Rgb,
  least: number,
  ink = isDark(background) ? WHITE : BLACK,
): Rgb {
  for (let step = 0; step < 20; step++) {
    const candidate = mix(colour, ink, step / 20);
    if (contrast(candidate, background) >= least) return candidate;
  }
  return ink;
}

export function contrast(one: Rgb, other: Rgb): number {
  const [a, b] = [luminance(one) + 0.05, luminance(other) + 0.05];
  return Math.max(a, b) / Math.min(a, b);
}

export function mix(from: Rgb, to: Rgb, amount: number): Rgb {
  const channel = (index: 0 | 1 | 2) =>
    Math.round(from[index] + (to[index] - from[index]) * amount);
  return [channel(0), channel(1), channel(2)];
}

function luminance([red, green, blue]: Rgb): number {
  const linear = (value: number) =>
    value <= 10 ? value / 255 / 12.92 : ((value / 255 + 0.055) / 1.055) ** 2.4;
  return 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
}
