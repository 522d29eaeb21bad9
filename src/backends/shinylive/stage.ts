import path from 'node:path';
import type { AppSpec, Manifest } from '../../config/manifest.js';
import { isSite } from '../../project/forms/site.js';
import type { TaskContext } from '../../system/task-context.js';
import {
  copyFiles,
  keyDigest,
  digestsOf,
  shippedFiles,
  type FileSet,
} from './convert/app-files.js';
import { asPageOf, convertApps } from './convert/convert.js';
import { ASSETS_FOLDER, RECORD_FILE, visibleFiles, writeSiteRecord } from './site.js';

/** A folder of web assets under the destination, with the hash of each file in it. */
interface SharedAssets {
  name: string;
  digests: Map<string, string>;
}

/**
 * Puts the site of each Shinylive app under `destination`, converting those that are none yet.
 * Sites whose web assets agree share one copy of them.
 */
export async function stageShinyliveApps(
  manifest: Manifest,
  destination: string,
  context: TaskContext,
  all = manifest.apps,
): Promise<Manifest> {
  const sites = new Map<string, FileSet>();
  const asSites = new Map<string, AppSpec>();
  for (const app of all.filter(({ entry }) => isSite(entry))) {
    if (!sites.has(app.dir)) sites.set(app.dir, shippedFiles(app.dir, manifest, context));
    asSites.set(app.id, app);
  }
  for (const language of ['r', 'python']) {
    const apps = all.filter((app) => app.language === language && !isSite(app.entry));
    if (apps.length === 0) continue;
    const site = await convertApps(apps, manifest, context);
    sites.set(site, new Map(visibleFiles(site).map((name) => [name, path.join(site, name)])));
    for (const app of apps) asSites.set(app.id, asPageOf(site, app));
  }

  const shared: SharedAssets[] = [];
  const places = new Map<string, string>();
  for (const [dir, files] of sites) {
    context.report({ detail: 'Copying the Shinylive site' });
    const place = path.join(destination, `site-${places.size + 1}`);
    await placeSite(files, place, shared, context.signal);
    places.set(dir, place);
  }
  const apps = manifest.apps.map((app) => {
    const site = asSites.get(app.id);
    return site ? { ...site, dir: places.get(site.dir) ?? site.dir } : app;
  });
  return { ...manifest, apps };
}

async function placeSite(
  files: FileSet,
  place: string,
  shared: SharedAssets[],
  signal: AbortSignal,
) {
  const pages: FileSet = new Map();
  const assets: FileSet = new Map();
  for (const [name, source] of files) {
    if (name.startsWith(`${ASSETS_FOLDER}/`))
      assets.set(name.slice(ASSETS_FOLDER.length + 1), source);
    // The record of a converted site holds a path of the author's computer.
    else if (name !== RECORD_FILE) pages.set(name, source);
  }
  const digests = await digestsOf(assets, signal);
  let home = shared.find((folder) => agree(folder.digests, digests));
  if (!home) shared.push((home = { name: `assets-${shared.length + 1}`, digests: new Map() }));
  for (const [name, digest] of digests) {
    if (home.digests.has(name)) assets.delete(name);
    home.digests.set(name, digest);
  }
  await copyFiles(assets, path.join(place, '..', home.name), signal);
  await copyFiles(pages, place, signal);
  const version = keyDigest([[...digests], [...(await digestsOf(pages, signal))]]);
  writeSiteRecord(place, { version, sharedAssets: home.name });
}

/** No file has one name and two contents. */
const agree = (a: Map<string, string>, b: Map<string, string>): boolean =>
  [...b].every(([name, digest]) => (a.get(name) ?? digest) === digest);
