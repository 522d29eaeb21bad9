import { createHash } from 'node:crypto';

const MAX_LENGTH = 64;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)$/;

/** Lower-case ASCII words joined by hyphens: safe as a file name on every system, and in an app id. */
export const isSlug = (text: string): boolean =>
  text.length <= MAX_LENGTH &&
  /^[a-z\d](?:[a-z\d-]*[a-z\d])?$/.test(text) &&
  !WINDOWS_DEVICE.test(text);

const COMMON =
  /^(?:(?:r-|py-?)?shiny(?:-?apps?)?|apps?|application|dashboard|src|code|main|inst|ui|web|site|frontend|project|demo|example|test)$/;

/** Whether so many apps have a folder of this name that it identifies none. */
export const isCommonSlug = (slug: string): boolean => COMMON.test(slug);

/** Where letters are lost, a hash of the name keeps the slugs of different names apart. */
export function slugOf(name: string): string {
  const plain = name.normalize('NFKD').replaceAll(/\p{M}/gu, '').toLowerCase();
  const words = plain.match(/[a-z\d]+/g)?.join('-') ?? '';
  const losesLetters = /(?![a-z\d])[\p{L}\p{N}\p{Extended_Pictographic}]/u.test(plain);
  if (isSlug(words) && !losesLetters) return words;
  // macOS gives file names in another normal form than Windows and Linux do.
  const hash = createHash('sha256').update(name.normalize('NFC')).digest('hex').slice(0, 8);
  const start = words.slice(0, MAX_LENGTH - hash.length - 1).replace(/-$/, '');
  return `${/[a-z]/.test(start) ? start : 'app'}-${hash}`;
}
