import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { FailureError } from '../../system/failure.js';
import { isRecord, openStore } from '../../system/store.js';

/** The folder of a site that holds Shinylive itself, the engine and the packages. */
export const ASSETS_FOLDER = 'shinylive';

export interface Site {
  /** Holds the pages and the service worker. */
  root: string;
  /** What is served as `/shinylive/`. The sites of a suite may share it. */
  assets: string;
  /** Changes whenever a file of the site does. */
  version: string;
}

/** What a site that we made says of itself, so that a launch need not look at each file. */
export interface SiteRecord {
  version: string;
  /** The name of the folder beside the site that holds its assets. */
  sharedAssets?: string;
  /** The converter's own file as it was, to notice an upgrade. */
  converter?: { file: string; stamp: string };
  /** Told again each time that the cached site is used. */
  warnings?: string[];
}

export function openSite(root: string): Site {
  const record = siteRecord(root).read();
  const assets = record?.sharedAssets
    ? path.join(root, '..', record.sharedAssets)
    : path.join(root, ASSETS_FOLDER);
  return { root, assets, version: record?.version ?? fingerprint(root) };
}

export const RECORD_FILE = 'shinydesk-site.json';

export const siteRecord = (root: string) =>
  openStore(path.join(root, RECORD_FILE), 1, isSiteRecord);

export function writeSiteRecord(root: string, record: SiteRecord): void {
  if (siteRecord(root).write(record)) return;
  throw new FailureError({
    kind: 'no-access',
    title: `${path.join(root, RECORD_FILE)} could not be written.`,
    advice: 'Free some space on the disk, then try again.',
  });
}

/** Size and time of a file, or '' when it is absent. */
export function stampOfFile(file: string): string {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats ? `${stats.size}:${stats.mtimeMs}` : '';
}

/** The files below a folder, hidden ones aside: sorted, and with forward slashes. */
export function visibleFiles(folder: string, prefix = ''): string[] {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.'))
    .flatMap((entry) =>
      entry.isDirectory()
        ? visibleFiles(path.join(folder, entry.name), `${prefix}${entry.name}/`)
        : [prefix + entry.name],
    )
    .sort();
}

function fingerprint(root: string): string {
  const hash = createHash('sha256');
  for (const name of visibleFiles(root)) {
    hash.update(`${name}\0${stampOfFile(path.join(root, name))}\0`);
  }
  return hash.digest('hex');
}

function isSiteRecord(value: unknown): value is SiteRecord {
  if (!isRecord(value) || typeof value.version !== 'string') return false;
  const { sharedAssets: shared, converter, warnings = [] } = value;
  return (
    Array.isArray(warnings) &&
    (shared === undefined || (typeof shared === 'string' && /^assets-\d+$/.test(shared))) &&
    (converter === undefined || (isRecord(converter) && typeof converter.file === 'string'))
  );
}
