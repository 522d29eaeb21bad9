import fs from 'node:fs';
import path from 'node:path';
import type { AppSpec, Manifest } from '../../config/manifest.js';
import type { TaskContext } from '../context.js';
import { convertibleFiles, copyFiles, digestOf, digestsOf, type FileSet } from './app-files.js';
import { convertPython } from './convert-python.js';
import { convertR } from './convert-r.js';
import { cannotConvert } from './failures.js';
import { siteRecord, stampOfFile, type SiteRecord } from './site.js';

/** Raise it when the same app would now give another site. */
const RECIPE = 1;
/** Each edit of an app makes a new site of many megabytes. */
const SITES_KEPT = 8;
const PARTIAL = '.partial-';
const DAY_MS = 86_400_000;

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
  const inputs = apps.map((app) => ({ app, files: convertibleFiles(app, manifest, context) }));
  const cache = path.join(context.folders.cache, 'shinylive');
  const site = path.join(cache, await keyOf(inputs, context));
  if (!isCurrent(site)) {
    fs.mkdirSync(cache, { recursive: true });
    const work = fs.mkdtempSync(path.join(cache, PARTIAL));
    try {
      const record = await convert(inputs, work, manifest, context);
      const version = digestOf([path.basename(site), record.converter]);
      siteRecord(path.join(work, 'site')).write({ ...record, version });
      // Another process may have made the same site meanwhile, and be serving it.
      if (!isCurrent(site)) {
        fs.rmSync(site, { recursive: true, force: true });
        fs.renameSync(path.join(work, 'site'), site);
      }
    } finally {
      await fs.promises.rm(work, { recursive: true, force: true, maxRetries: 3 });
    }
  }
  fs.utimesSync(site, new Date(), new Date());
  await prune(cache);
  for (const warning of siteRecord(site).read()?.warnings ?? []) context.log.warn(warning);
  return site;
}

/** The app as a page of the site that it was converted into. */
export const asPageOf = (site: string, app: AppSpec): AppSpec => ({
  ...app,
  dir: site,
  entry: { kind: 'site', page: pageOf(app) },
});

// The prefix keeps an id from clashing with the site's own `shinylive` and `app_*` paths.
const pageOf = ({ id }: AppSpec) => `page-${id}`;

async function convert(inputs: Input[], work: string, manifest: Manifest, context: TaskContext) {
  const site = path.join(work, 'site');
  const record: Omit<SiteRecord, 'version'> = {};
  for (const { app, files } of inputs) {
    const page = pageOf(app);
    const source = path.join(work, page);
    await copyFiles(files, source, context.signal);
    const converter = app.language === 'r' ? convertR : convertPython;
    const { file, warnings } = await converter({ app, manifest, source, site, page }, context);
    if (!fs.existsSync(path.join(site, page, 'app.json'))) {
      throw cannotConvert(
        app,
        'the converter wrote no app.json.',
        'Upgrade the shinylive package.',
      );
    }
    record.converter = { file, stamp: stampOfFile(file) };
    record.warnings = [
      ...(record.warnings ?? []),
      ...warnings.map((text) => `${app.name}: ${text}`),
    ];
  }
  return record;
}

async function keyOf(inputs: Input[], { env, signal }: TaskContext): Promise<string> {
  const parts: unknown[] = [RECIPE];
  // The R package takes settings from the environment.
  parts.push(Object.entries(env).filter(([name]) => /^SHINYLIVE_(?!SITE$)/.test(name)));
  for (const { app, files } of inputs) {
    const digests = await digestsOf(files, signal);
    parts.push([app.id, app.language, app.dependencies.packages, [...digests]]);
  }
  return digestOf(parts);
}

/** An upgraded converter makes a site stale; one that has gone does not. */
function isCurrent(site: string): boolean {
  const converter = siteRecord(site).read()?.converter;
  return converter !== undefined && ['', converter.stamp].includes(stampOfFile(converter.file));
}

async function prune(cache: string): Promise<void> {
  const newestFirst = fs
    .readdirSync(cache)
    .map((name) => {
      const used = fs.statSync(path.join(cache, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
      return { name, used, isPartial: name.startsWith(PARTIAL) };
    })
    .sort((a, b) => b.used - a.used);
  const unwanted = [
    ...newestFirst.filter(({ isPartial }) => !isPartial).slice(SITES_KEPT),
    ...newestFirst.filter(({ isPartial, used }) => isPartial && Date.now() - used > DAY_MS),
  ];
  for (const { name } of unwanted) {
    // What is in use on Windows stays until another time.
    await fs.promises.rm(path.join(cache, name), { recursive: true, force: true }).catch(() => {});
  }
}
