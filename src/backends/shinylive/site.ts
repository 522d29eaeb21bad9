import fs from 'node:fs';
import path from 'node:path';
import { failure } from '../../shared/failure.js';
import { FailureError } from '../../system/failure.js';
import { digestOf, stampOf } from '../../system/files.js';
import { isRecord, openStore } from '../../system/store.js';

/** The folder of a site that holds Shinylive itself, the engine and the packages. */
export const ASSETS_FOLDER = 'shinylive';

export interface ServedSite {
  /** Holds the pages and the service worker. */
  root: string;
  /** What is served as `/shinylive/`. The sites of a suite may share it. */
  assets: string;
  /** Changes whenever a file of the site does. */
  version: string;
}

/** Stored in each site that we make, so that a launch need not look at each file. */
export interface SiteRecord {
  version: string;
  /** The name of the folder beside the site that holds its assets. */
  sharedAssets?: string;
  /** The converter's own file as it was, to notice an upgrade. */
  converter?: { file: string; stamp: string };
  /** The converter's warnings, repeated each time that the cached site is used. */
  warnings?: string[];
}

export function openSite(root: string): ServedSite {
  const record = siteRecord(root).read();
  const assets = record?.sharedAssets
    ? path.join(root, '..', record.sharedAssets)
    : path.join(root, ASSETS_FOLDER);
  return { root, assets, version: record?.version ?? fingerprint(root) };
}

// Without one of these, Shinylive shows its spinner for ever and says nothing.
const VITAL_ASSET = new RegExp(
  '^/shinylive/(?:(?:shinylive|load-shinylive-sw|pyodide-worker|chunk-\\w+)\\.js' +
    '|pyodide/(?:pyodide\\.asm\\.\\w+|python_stdlib\\.zip|pyodide_py\\.tar|pyodide-lock\\.json|repodata\\.json)' +
    '|webr/(?:webr-worker\\.js|R(?:\\.bin)?\\.(?:js|wasm|data)))$',
);

/** Whether the app at the address `page` cannot start without this file. */
export const isVital = (urlPath: string, page: string): boolean =>
  VITAL_ASSET.test(urlPath) || ['/shinylive-sw.js', page, `${page}app.json`].includes(urlPath);

export const RECORD_FILE = 'shinydesk-site.json';

export const siteRecord = (root: string) =>
  openStore(path.join(root, RECORD_FILE), 1, isSiteRecord);

export function writeSiteRecord(root: string, record: SiteRecord): void {
  if (siteRecord(root).write(record)) return;
  const [file, advice] = [path.join(root, RECORD_FILE), 'advice.free-space-for-site'] as const;
  throw new FailureError(failure('site-not-written', { file, advice }));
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
  const stamped = (name: string) => `${name}\0${stampOf(path.join(root, name)) ?? ''}\0`;
  return digestOf(visibleFiles(root).map(stamped).join(''));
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
