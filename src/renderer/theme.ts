import { themeOf, type Appearance, type View } from '../shared/appearance.js';
import {
  contrast,
  isDark,
  LEAST_CONTRAST,
  mix,
  paletteOf,
  readableOn,
  TEXT_CONTRAST,
  type Rgb,
} from './palette.js';

export const darkPreference = matchMedia('(prefers-color-scheme: dark)');

const { style } = document.documentElement;

/** Gives the page the colours of a view, and the view its logo or the author's page. */
export function applyTheme(appearance: Appearance, view: View, root: HTMLElement): void {
  const theme = themeOf(appearance, view, darkPreference.matches);
  const background = toRgb(theme.background, toRgb(theme.plain, [0, 0, 0]));
  const wish = (colour: string | null) => (colour ? toRgb(colour, background) : undefined);
  const palette = paletteOf({
    background,
    foreground: wish(theme.foreground),
    primary: wish(theme.primary),
  });
  const caption = captionColour(appearance.splash, background) ?? palette.muted;
  for (const [name, colour] of Object.entries({ ...palette, caption })) {
    style.setProperty(`--${name}`, `rgb(${colour.join(' ')})`);
  }
  style.colorScheme = isDark(background) ? 'dark' : 'light';

  const logo = root.querySelector<HTMLImageElement>('img.logo');
  if (logo && theme.logoUrl) {
    Object.assign(logo, { hidden: false, src: theme.logoUrl, onerror: () => (logo.hidden = true) });
  }
  const frame = root.querySelector('iframe');
  if (frame && !frame.src) frame.src = `${appearance.customPages[view]}?${style.colorScheme}`;
}

export function applyFont({ family, files }: Appearance['font']): void {
  for (const { url, weight, style: slant } of files) {
    const face = new FontFace('brand', `url(${url})`, { weight, style: slant, display: 'swap' });
    document.fonts.add(face);
  }
  // A family without files is a font that the machine may have.
  if (family) style.setProperty('--font', files.length > 0 ? 'brand' : CSS.escape(family));
}

function captionColour(splash: Appearance['splash'], background: Rgb): Rgb | undefined {
  const colour = toRgb(splash.textColor, background);
  const ratio = contrast(colour, background);
  if (!splash.isTextColorStated) return ratio >= TEXT_CONTRAST ? colour : undefined;
  return ratio >= LEAST_CONTRAST ? colour : readableOn(background, colour, TEXT_CONTRAST);
}

/** Any CSS colour as it looks over another, by the browser's own reading of it. */
function toRgb(colour: string, behind: Rgb): Rgb {
  style.outlineColor = `color(from ${colour} srgb r g b / alpha)`;
  const computed = getComputedStyle(document.documentElement).outlineColor;
  style.outlineColor = '';
  const [red = 0, green = 0, blue = 0, alpha = 1] = (
    computed.match(/-?[\d.]+(?:e-?\d+)?/g) ?? []
  ).map((value) => Math.min(Math.max(Number(value), 0), 1));
  return mix(behind, [red * 255, green * 255, blue * 255], alpha);
}
