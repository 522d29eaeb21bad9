import { createHash } from 'node:crypto';
import path from 'node:path';
import { findScreenshot } from '../../config/listing.js';
import type { Manifest } from '../../config/manifest.js';
import { writeFile } from '../../system/file-tree.js';

const FOLDER = 'screenshots';

interface Screenshot {
  /** Undefined for a file that is served nowhere. */
  url?: string;
  caption?: string | null;
  file?: { name: string; content: Buffer };
}

const below = (address: string, name: string) => {
  const url = new URL(address);
  url.pathname = `${url.pathname.replace(/\/+$/, '')}/${name}`;
  return url.href;
};

/**
 * A software centre shows an app before it has the package, so it takes pictures from the web only.
 * A file gets the address at which its copy will be served.
 */
export function screenshotsOf({ root, config: { linux } }: Manifest): Screenshot[] {
  return linux.screenshots.flatMap(({ image, caption }): Screenshot | [] => {
    const found = findScreenshot(root, image);
    if ('fault' in found) return [];
    if ('url' in found) return { url: found.url, caption };
    const { content, extension } = found;
    // Software centres keep a picture by its address, so a changed one needs a new name.
    const name = `${createHash('sha256').update(content).digest('hex').slice(0, 16)}.${extension}`;
    const url = linux.screenshots_url ? below(linux.screenshots_url, name) : undefined;
    return { url, caption, file: { name, content } };
  });
}

/** The manifest of a format that has a served folder of its own, for an author who named no other. */
export function withScreenshotsBelow(manifest: Manifest, address: string | null): Manifest {
  const { linux } = manifest.config;
  if (linux.screenshots_url || !address || !/^http/i.test(address)) return manifest;
  const served = { ...linux, screenshots_url: below(address, FOLDER) };
  return { ...manifest, config: { ...manifest.config, linux: served } };
}

/** Copies each file that has an address into the folder `screenshots` of `parent`. */
export function writeScreenshots(parent: string, manifest: Manifest): void {
  for (const { url, file } of screenshotsOf(manifest)) {
    if (url && file) writeFile(path.join(parent, FOLDER, file.name), file.content);
  }
}

export const screenshotWarnings = (manifest: Manifest): string[] =>
  screenshotsOf(manifest).some(({ url }) => !url)
    ? [
        `Software centres load screenshots from the web, so the files in linux.screenshots are left out. Set linux.screenshots_url to where you will serve the export's ${FOLDER} folder.`,
      ]
    : [];
