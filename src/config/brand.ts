import path from 'node:path';
import { isFile, resolveTyped } from '../system/files.js';
import { isRecord } from '../system/store.js';
import { findImage } from './images.js';
import { KeyReport } from './key-report.js';
import { colour } from './keys/kinds.js';
import type { Brand, BrandTheme } from './manifest.js';
import { asWarning, quote, type Problem } from './problem.js';
import { readYamlFile, type YamlMap } from './yaml-file.js';

type Mode = 'light' | 'dark';

const PLACES = ['', 'brand', '_brand'].flatMap((folder) =>
  ['_brand.yml', '_brand.yaml'].map((name) => path.join(folder, name)),
);
const FAMILY = /^[\p{L}\p{N}][\p{L}\p{N} ,.+_-]*$/u;
const WEIGHTS = new Map(
  Object.entries({
    thin: 100,
    extralight: 200,
    ultralight: 200,
    light: 300,
    normal: 400,
    regular: 400,
    medium: 500,
    semibold: 600,
    demibold: 600,
    bold: 700,
    extrabold: 800,
    ultrabold: 800,
    black: 900,
  }),
);

/** What the lifecycle window takes from `_brand.yml`. All of it is cosmetic, so faults only warn. */
export function readBrand(root: string, problems: Problem[]): Brand {
  const file = PLACES.map((place) => path.join(root, place)).find(isFile);
  const found: Problem[] = [];
  const yaml = file === undefined ? undefined : readYamlFile(file, found);
  const report = new KeyReport(file ?? root, found, yaml?.lines);
  const brand = yaml?.root ?? {};
  const light = readTheme(brand, 'light', report);
  const dark = readTheme(brand, 'dark', report);
  const fonts = readFonts(brand.typography, report);
  problems.push(...found.map(asWarning));
  return { light, dark: JSON.stringify(dark) === JSON.stringify(light) ? null : dark, ...fonts };
}

function readTheme(brand: YamlMap, mode: Mode, report: KeyReport): BrandTheme {
  return {
    background: readColour(brand.color, 'background', mode, report),
    foreground: readColour(brand.color, 'foreground', mode, report),
    primary: readColour(brand.color, 'primary', mode, report),
    logo: readLogo(brand.logo, mode, report),
  };
}

function readColour(colours: unknown, role: string, mode: Mode, report: KeyReport): string | null {
  const palette = get(colours, 'palette');
  let value = forMode(get(colours, role), mode);
  if (value === undefined) return null;
  // A name leads to the palette or to another role, and may do so several times.
  const seen = new Set<string>();
  while (typeof value === 'string' && !seen.has(value)) {
    seen.add(value);
    const name = value.trim().normalize();
    value = forMode(get(palette, name) ?? get(colours, name), mode) ?? value;
  }
  const result = colour.schema.safeParse(value);
  if (result.success) return result.data;
  const typed = typeof value === 'string' ? `, not ${quote(value)}` : '';
  report.warn(
    `color.${role}`,
    `must be a CSS colour or a name from color.palette${typed}. The default is used.`,
  );
  return null;
}

function readLogo(logo: unknown, mode: Mode, report: KeyReport): string | null {
  const size = ['medium', 'small', 'large'].find((name) => get(logo, name) !== undefined);
  const chosen = size ? get(logo, size) : logo;
  const variant = forMode(chosen, mode) ?? forMode(chosen, mode === 'dark' ? 'light' : 'dark');
  const image = (typeof variant === 'string' && get(get(logo, 'images'), variant)) || variant;
  const typed = get(image, 'path') ?? image;
  if (typeof typed !== 'string') return null;
  const key = size ? `logo.${size}` : 'logo';
  if (!isRemote(typed)) return findImage(path.dirname(report.file), typed, key, report);
  report.warn(
    key,
    'is on the web, and the app starts without the network. Save it beside this file.',
  );
  return null;
}

function readFonts(
  typography: unknown,
  report: KeyReport,
): Pick<Brand, 'fontFamily' | 'fontFiles'> {
  const base = get(typography, 'base');
  const typed = get(base, 'family') ?? base;
  if (typeof typed !== 'string') return { fontFamily: null, fontFiles: [] };
  const fontFamily = familyName(typed);
  if (!FAMILY.test(fontFamily)) {
    report.warn(
      'typography.base',
      `must name a font family, not ${quote(typed)}. The default is used.`,
    );
    return { fontFamily: null, fontFiles: [] };
  }
  const fontFiles = [get(typography, 'fonts')].flat().flatMap((font, index) => {
    if (familyName(get(font, 'family')) !== fontFamily) return [];
    return [get(font, 'files')]
      .flat()
      .flatMap((entry) => readFontFile(entry, `typography.fonts.${index}.files`, report));
  });
  return { fontFamily, fontFiles };
}

function readFontFile(entry: unknown, key: string, report: KeyReport): Brand['fontFiles'] {
  const typed = get(entry, 'path') ?? entry;
  if (typeof typed !== 'string' || isRemote(typed)) return [];
  const file = resolveTyped(path.dirname(report.file), typed);
  if (!isFile(file) || !/\.(?:woff2?|[ot]t[fc])$/i.test(file)) {
    report.warn(
      key,
      `names ${quote(typed)}, which is not a font file. Give a path from this file's folder.`,
    );
    return [];
  }
  const style = get(entry, 'style') === 'italic' ? 'italic' : 'normal';
  return [{ path: file, weight: cssWeight(get(entry, 'weight')), style }];
}

/** A number, a name such as `semi-bold`, or the range of a variable font: `100..900`. */
function cssWeight(weight: unknown): string {
  const ends = [weight]
    .flat()
    .flatMap((part) => (typeof part === 'string' ? part.split('..') : []));
  const numbers = ends.map((end) => WEIGHTS.get(end.replace('-', '')) ?? Number(end));
  return (
    numbers
      .filter((value) => value >= 1 && value <= 1000)
      .slice(0, 2)
      .join(' ') || '400'
  );
}

/** The first of a CSS list of families. */
const familyName = (typed: unknown): string =>
  typeof typed === 'string'
    ? typed
        .replace(/,.*/s, '')
        .replaceAll(/["'\s]+/g, ' ')
        .trim()
        .normalize()
    : '';

const get = (map: unknown, key: string): unknown =>
  (isRecord(map) && Object.hasOwn(map, key) ? map[key] : undefined) ?? undefined;

const forMode = (value: unknown, mode: Mode): unknown =>
  (get(value, 'light') ?? get(value, 'dark')) === undefined ? value : get(value, mode);

const isRemote = (typed: string) => /^https?:\/\//i.test(typed);
