import fs from 'node:fs';
import { attempt } from '../system/failure.js';
import { isFile, resolveTyped } from '../system/files.js';
import type { KeyReport } from './key-report.js';
import { MAIN_CATEGORIES } from './keys/categories.js';
import { webUrl } from './keys/kinds.js';
import { quote } from './problem.js';
import type { Config } from './schema.js';

/** The kinds of image that AppStream allows, by their first bytes in hexadecimal. */
const SIGNATURES = { png: /^89504e47/, jpg: /^ffd8ff/, webp: /^52494646.{8}57454250/ };
const MAX_MB = 20;

export const mainCategoryOf = ({ linux }: Config): string | undefined =>
  linux.categories.find((name) => Object.hasOwn(MAIN_CATEGORIES, name));

/** What the `linux` keys need beyond a good form. As with any image, a bad screenshot only warns. */
export function checkListing(root: string, config: Config, report: KeyReport): void {
  if (!mainCategoryOf(config)) {
    report.error(
      'linux.categories',
      `has no main category, so menus would not know where to list the app. Add one of ${Object.keys(MAIN_CATEGORIES).join(', ')}.`,
    );
  }
  config.linux.screenshots.forEach(({ image }, index) => {
    const found = findScreenshot(root, image);
    if (!('fault' in found)) return;
    const message = `names ${quote(image)}, which ${found.fault}, so it is left out. ${found.remedy}`;
    report.warn(`linux.screenshots.${index}`, message);
  });
}

type Found =
  { url: string } | { content: Buffer; extension: string } | { fault: string; remedy: string };

export function findScreenshot(root: string, typed: string): Found {
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(typed)) {
    return webUrl.schema.safeParse(typed).success
      ? { url: new URL(typed).href }
      : { fault: 'is no web address', remedy: 'Give one with https:// and without spaces.' };
  }
  const file = resolveTyped(root, typed);
  if (!isFile(file))
    return { fault: 'is not found', remedy: "Give a path from this file's folder." };
  if (fs.statSync(file).size > MAX_MB * 1e6)
    return { fault: `has more than ${MAX_MB} MB`, remedy: 'Scale it down.' };
  const content = attempt(() => fs.readFileSync(file));
  if (!content) return { fault: 'cannot be read', remedy: 'Check its permissions.' };
  const start = content.toString('hex', 0, 12);
  const [extension] = Object.entries(SIGNATURES).find(([, form]) => form.test(start)) ?? [];
  return extension
    ? { content, extension }
    : { fault: 'is not a PNG, JPEG or WebP image', remedy: 'Save it as a PNG.' };
}
