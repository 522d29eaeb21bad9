import fs from 'node:fs';
import path from 'node:path';
import type { Language } from '../../shared/states.js';
import { LANGUAGE_NAME } from '../../shared/states.js';
import { downloadFile } from '../../system/download/download-file.js';
import { FailureError } from '../../system/failure.js';
import { withScratch } from '../../system/scratch.js';
import type { TaskContext } from '../../system/task-context.js';
import { compareVersions, isOfSeries, satisfies } from '../../system/versions.js';

/** In Node's spelling. */
export interface Target {
  platform: NodeJS.Platform;
  arch: string;
}

/** What an app wants of its runtime. */
export interface Wish extends Target {
  language: Language;
  /** From the config: null, `latest`, a version, or a series such as `4.4`. */
  version: string | null;
  /** From the app's own files: renv.lock's R. */
  preferred?: string;
  /** From the app's own files: a range such as `>=3.10,<3.13`, or nothing. */
  range: string;
}

export interface Build {
  version: string;
  url: string;
  /** Absent when the provider publishes none. */
  sha256?: string;
}

const MAX_LISTING_BYTES = 200e6;
const SYSTEM_NAMES: Record<string, string> = { win32: 'Windows', darwin: 'macOS', linux: 'Linux' };

export const isExact = (version: string): boolean => /^\d+\.\d+\.\d/.test(version);

export const isSupported = ({ platform, arch }: Target): boolean =>
  Object.hasOwn(SYSTEM_NAMES, platform) && (arch === 'x64' || arch === 'arm64');

/** The best of the versions on offer. A pre-release is taken only by its full name. */
export function chooseVersion(offered: string[], wish: Wish): string {
  const { version, preferred, range } = wish;
  if (version && offered.includes(version)) return version;
  const releases = offered
    .filter((offer) => /^\d+\.\d+\.\d+$/.test(offer))
    .sort((a, b) => compareVersions(b, a));
  const fitting = releases.filter((offer) => satisfies(offer, range));
  let chosen: string | undefined;
  if (version === null || version === 'latest') {
    const liked = version === null && preferred;
    chosen = fitting.find((offer) => liked && isOfSeries(offer, liked)) ?? fitting[0];
  } else if (!isExact(version)) {
    chosen = releases.find((offer) => isOfSeries(offer, version));
  }
  if (chosen) return chosen;
  throw noBuild(wish, `On offer: ${[...new Set(releases)].slice(0, 30).join(', ') || 'none'}.`);
}

export function noBuild({ language, version, range, platform, arch }: Wish, log?: string) {
  const wanted = [LANGUAGE_NAME[language], version && version !== 'latest' ? version : range];
  return new FailureError({
    kind: 'runtime-unavailable',
    title: `There is no build of ${wanted.join(' ').trim()} to download for ${SYSTEM_NAMES[platform] ?? platform} on ${arch}.`,
    advice: `In the config file, change dependencies.${language}.version, or name an archive of your own under dependencies.${language}.download.`,
    log,
  });
}

/** A provider's list of versions or sums, as text. */
export const readListing = (url: string, label: string, context: TaskContext): Promise<string> =>
  withScratch(context.folders.resources, async (folder) => {
    const file = path.join(folder, 'listing');
    await downloadFile({ url, file, label, maxBytes: MAX_LISTING_BYTES }, context);
    return fs.readFileSync(file, 'utf8');
  });

export const unreadableListing = (url: string) =>
  new FailureError({
    kind: 'download-refused',
    title: `What came from ${url} is not the list that belongs there.`,
    advice: 'If your network needs a sign-in or blocks downloads, try another one.',
  });

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
