import fs from 'node:fs';
import path from 'node:path';
import type { AppSpec, Manifest } from '../../../config/manifest.js';
import { pythonPackagesOf } from '../../../packages/check.js';
import { requirementIdentity } from '../../../packages/source-identity.js';
import { siteEntry } from '../../../project/forms/site.js';
import { message } from '../../../shared/messages.js';
import { removeEntry } from '../../../system/cache-contents.js';
import { cachedFolder, SUFFIX } from '../../../system/cache.js';
import { namesIn, stampOf, statOf } from '../../../system/files.js';
import type { TaskContext } from '../../../system/task-context.js';
import { siteRecord, writeSiteRecord, type SiteRecord } from '../site.js';
import { convertibleFiles, copyFiles, keyDigest, digestsOf, type FileSet } from './app-files.js';
import { hideCarriedFromDownloads, withCarried } from './carried.js';
import { convertPython } from './convert-python.js';
import { convertR } from './convert-r.js';
import { cannotConvert } from './failures.js';

/** Raise it when a change to our code makes a different site from the same app. */
const RECIPE = 2;
/** Each edit of an app makes a new site of many megabytes. */
const SITES_KEPT = 8;

interface Input {
  app: AppSpec;
  files: FileSet;
}

/**
 * Gives the folder of one site with a page for each of these apps, which share a language. It is
 * cached by their content, and a cached one needs neither R nor Python.
 */
export async function convertApps(
  apps: AppSpec[],
  manifest: Manifest,
  context: TaskContext,
): Promise<string> {
  const inputs = apps.map((app) => ({
    app,
    files: withCarried(
      convertibleFiles(app, manifest, context),
      app.language,
      context.folders.resources,
    ),
  }));
  const cache = path.join(context.folders.cache, 'shinylive');
  const key = await keyOf(inputs, context);
  const label = message('shinylive.site');
  const entry = { path: path.join(cache, key), label, isWhole: isCurrent };
  const site = await cachedFolder(entry, context, async (folder, locked) => {
    const record = await convert(inputs, folder, manifest, locked);
    writeSiteRecord(folder, { ...record, version: keyDigest([key, record.converter]) });
  });
  await fs.promises.utimes(site, new Date(), new Date()).catch(() => {});
  await prune(cache);
  for (const warning of siteRecord(site).read()?.warnings ?? []) context.log.warn(warning);
  return site;
}

/** The app as a page of the site that it was converted into. */
export const asPageOf = (site: string, app: AppSpec): AppSpec => ({
  ...app,
  dir: site,
  entry: siteEntry(pageOf(app)),
});

// The prefix keeps an id from clashing with the site's own `shinylive` and `app_*` paths.
const pageOf = ({ id }: AppSpec) => `page-${id}`;

async function convert(inputs: Input[], site: string, manifest: Manifest, context: TaskContext) {
  const record: Omit<SiteRecord, 'version'> = {};
  let isLasting = true;
  for (const { app, files } of inputs) {
    const page = pageOf(app);
    // Beside the site, where the cache clears it away whatever happens.
    const source = path.join(path.dirname(site), page);
    await copyFiles(files, source, context.signal);
    hideCarriedFromDownloads(files, source);
    const converter = app.language === 'r' ? convertR : convertPython;
    const { file, warnings, isComplete } = await converter(
      { app, manifest, source, site, page },
      context,
    );
    if (isComplete === false) isLasting = false;
    if (!fs.existsSync(path.join(site, page, 'app.json'))) {
      const remedy = 'Upgrade the shinylive package.';
      throw cannotConvert(app, 'the converter wrote no app.json.', remedy);
    }
    record.converter = { file, stamp: (isLasting && stampOf(file)) || '' };
    (record.warnings ??= []).push(...warnings.map((text) => `${app.name}: ${text}`));
  }
  return record;
}

async function keyOf(inputs: Input[], { env, signal }: TaskContext): Promise<string> {
  const parts: unknown[] = [RECIPE];
  // The R package takes settings from the environment.
  parts.push(Object.entries(env).filter(([name]) => /^SHINYLIVE_(?!SITE$)/.test(name)));
  for (const { app, files } of inputs) {
    const digests = await digestsOf(files, signal);
    const ownPackages = pythonPackagesOf(app).map((one) => requirementIdentity(one, ''));
    parts.push([app.id, app.language, app.dependencies.packages, ownPackages, [...digests]]);
  }
  return keyDigest(parts);
}

/** An upgraded converter makes a site stale; one that has gone does not. */
function isCurrent(site: string): boolean {
  const converter = siteRecord(site).read()?.converter;
  return converter !== undefined && [undefined, converter.stamp].includes(stampOf(converter.file));
}

async function prune(cache: string): Promise<void> {
  const usedAt = (entry: string) => (statOf(entry) ?? statOf(entry + SUFFIX.claim))?.mtimeMs ?? 0;
  const newestFirst = namesIn(cache)
    .filter((name) => name.endsWith(SUFFIX.claim))
    .map((name) => path.join(cache, name.slice(0, -SUFFIX.claim.length)))
    // Failed conversions leave only a claim, and must not push a site out.
    .sort((a, b) => Number(fs.existsSync(b)) - Number(fs.existsSync(a)) || usedAt(b) - usedAt(a));
  // What is in use on Windows stays until another time.
  for (const entry of newestFirst.slice(SITES_KEPT)) await removeEntry(entry).catch(() => {});
}
