import fs from 'node:fs';
import path from 'node:path';
import type { Entry } from '../../config/manifest.js';
import { isFile, isFolder, namesIn } from '../../system/files.js';
import type { AppForm, Start } from './form.js';

/** `page` is the app's folder within the site. */
export interface SiteEntry {
  kind: 'site';
  page?: string;
}

/** The output of `shinylive export`. The app's folder is the one that holds Shinylive's assets. */
export const site: AppForm<SiteEntry> = {
  kind: 'site',
  find: ({ dir, root, stated }) => [findSite(dir, root, stated) ?? []].flat(),
  builtFor: { strategy: 'shinylive', label: 'an exported Shinylive site' },
  rPackages: () => [],
  startFiles: () => [],
  requiredFiles: () => [],
  shinyliveFiles: () => 'it is a site already',
  launch() {
    throw new Error('A site is served, and no launch script loads it.');
  },
};

export const siteEntry = (page?: string): SiteEntry => ({ kind: 'site', ...(page && { page }) });

export const isSite = (entry: Entry): entry is SiteEntry => entry.kind === site.kind;

/**
 * An app exported with `--subdir` is a page below the assets: `dir` may be the site, or the page
 * when the site lies within `root`.
 */
function findSite(dir: string, root: string, wantedPage: string | null) {
  const parent = path.dirname(dir);
  if (dir !== root && isPage(dir) && !hasAssets(dir) && hasAssets(parent)) {
    return siteAt(parent, path.basename(dir));
  }
  if (!hasAssets(dir)) return undefined;
  const pages = namesIn(dir).filter((name) => isPage(path.join(dir, name)));
  if (wantedPage && pages.includes(wantedPage)) return siteAt(dir, wantedPage);
  if (isFile(path.join(dir, 'index.html'))) return siteAt(dir);
  return pages[0] === undefined ? undefined : siteAt(dir, pages[0]);
}

const hasAssets = (dir: string) =>
  isFile(path.join(dir, 'shinylive-sw.js')) || isFolder(path.join(dir, 'shinylive'));

const isPage = (dir: string) =>
  ['index.html', 'app.json'].every((name) => isFile(path.join(dir, name)));

function siteAt(dir: string, page?: string): Start<SiteEntry> {
  const startOf = (name: string) => readStart(path.join(dir, page ?? '', name));
  const engine = /appEngine["']?\s*:\s*["'](r|python)["']/.exec(startOf('index.html'))?.[1];
  // Older exports name no engine, but list the entry file first.
  const extension = /"name"\s*:\s*"(?:app|ui|server)\.(r|py)"/i.exec(startOf('app.json'))?.[1];
  const assets = namesIn(path.join(dir, 'shinylive'));
  const byAssets = assets.includes('webr') && !assets.includes('pyodide') ? 'r' : 'python';
  const language = (engine ?? extension ?? byAssets).toLowerCase() === 'r' ? 'r' : 'python';
  return { dir, language, entry: siteEntry(page) };
}

// app.json holds the app's data too, so it may be huge.
function readStart(file: string): string {
  if (!isFile(file)) return '';
  const buffer = Buffer.alloc(64 * 1024);
  const handle = fs.openSync(file, 'r');
  try {
    return buffer.toString('utf8', 0, fs.readSync(handle, buffer));
  } finally {
    fs.closeSync(handle);
  }
}
