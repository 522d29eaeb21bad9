import fs from 'node:fs';
import path from 'node:path';
import type { Manifest } from '../../config/manifest.js';
import { themeOf, type Appearance, type Theme, type View } from '../../shared/appearance.js';
import { CATALOGUE } from '../../shared/catalogue/index.js';
import { text, type PlainKey } from '../../shared/messages.js';

const PAGE_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "font-src 'self'",
  "frame-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

// For all that an author wrote, SVG images included: no script, no origin, no network.
const AUTHOR_POLICY = [
  'sandbox allow-popups',
  "default-src 'none'",
  "style-src 'unsafe-inline'",
  "img-src 'self' data:",
  'font-src data:',
  "form-action 'none'",
].join('; ');

const OUR_FILE = /^\/(?:lifecycle|find|notice|text-box)\.(?:html|css|js)$/;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  // Chromium recognises the other images, and fonts, by their content.
  '.svg': 'image/svg+xml',
};

export const appearanceOf = (manifest: Manifest): Appearance => assetsOf(manifest).appearance;

/** The window's colour until the page has painted. */
export function backgroundOf(manifest: Manifest, view: View, dark: boolean): string {
  const { background, plain } = themeOf(appearanceOf(manifest), view, dark);
  // Electron reads fewer spellings than CSS has, and puts the alpha of a hex colour first.
  const isUnderstood =
    /^(#([\da-f]{3}){1,2}|(?!transparent)[a-z]+|(rgb|hsl)\(\d+(, ?\d+%?){2}\))$/i;
  return isUnderstood.test(background) ? background : plain;
}

interface Answer {
  statusCode: number;
  headers: Record<string, string>;
  data: Buffer<ArrayBuffer>;
}

/** Answers for the lifecycle scheme. An address is only ever looked up, never made into a path. */
export async function serveLifecycle(
  url: string,
  manifest: Manifest,
  rendererDir: string,
): Promise<Answer> {
  const { pathname, searchParams } = new URL(url);
  const { files, pages } = assetsOf(manifest);
  const page = pages.get(pathname);
  if (page) return respond(page + pageDefaults(searchParams.has('dark')), '.html', AUTHOR_POLICY);
  const file = files.get(pathname);
  try {
    if (file) return respond(await fs.promises.readFile(file), path.extname(file), AUTHOR_POLICY);
    if (OUR_FILE.test(pathname)) {
      // Small, and on the way to the first paint: the thread pool would only add a wait.
      const content = fs.readFileSync(path.join(rendererDir, pathname));
      return respond(content, path.extname(pathname), PAGE_POLICY);
    }
  } catch {
    // The page does without an image that has gone.
  }
  return { statusCode: 404, headers: {}, data: Buffer.alloc(0) };
}

function respond(body: string | Buffer<ArrayBuffer>, extension: string, policy: string): Answer {
  const type = TYPES[extension.toLowerCase()] ?? 'application/octet-stream';
  const headers = { 'content-type': type, 'content-security-policy': policy };
  return { statusCode: 200, headers, data: typeof body === 'string' ? Buffer.from(body) : body };
}

/** Appended, so that the author's doctype stays first. The author's own rules override it. */
const pageDefaults = (dark: boolean) =>
  `<base target="_blank"><style>:where(html){font-family:system-ui,sans-serif;color-scheme:${dark ? 'dark' : 'light'}}</style>`;

const translatedIfDefault = (configured: string, key: PlainKey) =>
  configured === CATALOGUE[key] ? text(key) : configured;

interface Assets {
  appearance: Appearance;
  /** The author's files and HTML, by address. */
  files: Map<string, string>;
  pages: Map<string, string>;
}

const known = new WeakMap<Manifest, Assets>();

function assetsOf(manifest: Manifest): Assets {
  if (!known.has(manifest)) known.set(manifest, listAssets(manifest));
  return known.get(manifest)!;
}

function listAssets(manifest: Manifest): Assets {
  const { brand, images, config } = manifest;
  const { splash, preloader, lifecycle } = config;
  const files = new Map<string, string>();
  const pages = new Map<string, string>();
  const offer = (within: Map<string, string>, address: string, value: string | null) =>
    value && within.set(address, value) ? address : null;
  const theme = (name: 'light' | 'dark'): Theme => {
    const { logo, ...colours } = brand[name] ?? brand.light;
    const address = name === 'light' ? '/logo' : '/logo-dark';
    return {
      ...colours,
      logoUrl: offer(files, address, images.splash ?? logo ?? brand.light.logo),
    };
  };

  const appearance: Appearance = {
    name: manifest.name,
    description: config.app.description,
    isSuite: manifest.isSuite,
    apps: manifest.apps.map(({ id, name, description, language, icon }, index) => {
      return { id, name, description, language, iconUrl: offer(files, `/icons/${index}`, icon) };
    }),
    light: theme('light'),
    dark: theme('dark'),
    font: {
      family: brand.fontFamily,
      files: brand.fontFiles.map(({ path: file, weight, style }, index) => {
        return { url: offer(files, `/fonts/${index}`, file)!, weight, style };
      }),
    },
    splash: {
      text: translatedIfDefault(splash.text, 'window.splash'),
      textColor: splash.text_color,
      isTextColorStated: manifest.stated.splashTextColor,
      background: splash.background,
    },
    preloader: {
      ...preloader,
      message: translatedIfDefault(preloader.message, 'window.preloader'),
      showsDetail: lifecycle.show_phase_details,
    },
    errorShowsLog: lifecycle.error_show_logs,
    customPages: {
      splash: offer(pages, '/custom-splash', lifecycle.custom_splash_html) ?? undefined,
      error: offer(pages, '/custom-error', lifecycle.custom_error_html) ?? undefined,
    },
  };
  return { appearance, files, pages };
}
