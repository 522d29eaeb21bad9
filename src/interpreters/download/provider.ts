import fs from 'node:fs';
import path from 'node:path';
import { message, type Value } from '../../shared/messages.js';
import { LANGUAGE_NAME, type Language } from '../../shared/states.js';
import { downloadFile } from '../../system/download/download-file.js';
import { failureError, attempt } from '../../system/failure.js';
import { withScratch } from '../../system/scratch.js';
import type { TaskContext } from '../../system/task-context.js';
import { compareVersions, isOfSeries, satisfies } from '../../system/versions.js';

/** An operating system and a processor, as `process.platform` and `process.arch` name them. */
export interface SystemAndArch {
  platform: NodeJS.Platform;
  arch: string;
}

/** What an app wants of its runtime. */
export interface RuntimeRequest extends SystemAndArch {
  language: Language;
  /** From the config: null, `latest`, a version, or a series such as `4.4`. */
  version: string | null;
  /** From the app's own files: renv.lock's R. */
  preferred?: string;
  /** From the app's own files: a range such as `>=3.10,<3.13`, or nothing. */
  range: string;
  /** Whether to cache an archive that is downloaded for its sum, even if it cannot run here. */
  keep?: boolean;
}

export interface RuntimeBuild {
  version: string;
  url: string;
  /** Absent when the provider publishes none. */
  sha256?: string;
}

const MAX_LISTING_BYTES = 200e6;
const SYSTEM_NAMES: Record<string, string> = { win32: 'Windows', darwin: 'macOS', linux: 'Linux' };

export const isThisMachine = ({ platform, arch }: SystemAndArch): boolean =>
  platform === process.platform && arch === process.arch;

export const describeSystem = ({ platform, arch }: SystemAndArch): string =>
  `${SYSTEM_NAMES[platform] ?? platform} on ${arch}`;

export const isExact = (version: string): boolean => /^\d+\.\d+\.\d/.test(version);

export const isSupported = ({ platform, arch }: SystemAndArch): boolean =>
  Object.hasOwn(SYSTEM_NAMES, platform) && (arch === 'x64' || arch === 'arm64');

/** The best of the versions on offer. A pre-release is taken only by its full name. */
export function chooseVersion(offered: string[], request: RuntimeRequest): string {
  const { version, preferred, range } = request;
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
  throw noBuild(request, `On offer: ${[...new Set(releases)].slice(0, 30).join(', ') || 'none'}.`);
}

export function noBuild(
  { language, version, range, platform, arch }: RuntimeRequest,
  log?: string,
) {
  const wanted = [LANGUAGE_NAME[language], version && version !== 'latest' ? version : range];
  return failureError('runtime-unavailable', {
    what: wanted.join(' ').trim(),
    system: SYSTEM_NAMES[platform] ?? platform,
    arch,
    advice: message('advice.runtime-unavailable', { section: `dependencies.${language}` }),
    log,
  });
}

/** Fetches a provider's list of versions or sums. `parse` gives undefined for anything else. */
export function readListing<T>(
  url: string,
  label: Value,
  context: TaskContext,
  parse: (text: string) => T | undefined,
): Promise<T> {
  return withScratch(context.folders.resources, async (folder) => {
    const file = path.join(folder, 'listing');
    await downloadFile({ url, file, label, maxBytes: MAX_LISTING_BYTES }, context);
    const listing = parse(fs.readFileSync(file, 'utf8'));
    if (listing !== undefined) return listing;
    throw failureError('runtime-list-unreadable', {
      url,
      advice: 'advice.runtime-list-unreadable',
    });
  });
}

export const parseJson = (text: string) => attempt((): unknown => JSON.parse(text));
