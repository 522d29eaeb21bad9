import fs from 'node:fs';
import path from 'node:path';
import { readBrand } from '../config/brand.js';
import { findImages } from '../config/images.js';
import {
  MANIFEST_VERSION,
  type AppSpec,
  type Manifest,
  type Strategy,
} from '../config/manifest.js';
import { hasErrors, tidyProblems, type Problem } from '../config/problem.js';
import { readConfigFile, type ConfigFile, type Overrides } from '../config/read-config.js';
import type { Config } from '../config/schema.js';
import { isCommonSlug } from '../config/slug.js';
import { readTranslations } from '../config/translations.js';
import { digestOf } from '../system/files.js';
import type { AppChoice } from './app-choice.js';
import { isSource } from './find-starts.js';
import { asArgument } from './locate-app.js';
import { detectDependencies } from './needs/detect.js';
import { outerProjectProblems } from './outer-project.js';
import { resolveApps, typeOf } from './resolve-apps.js';
import { suiteOf } from './suite.js';

export interface LoadOptions extends AppChoice {
  /** The command as far as it was typed, for advice. The default is made from the purpose. */
  command?: string;
  purpose: 'run' | 'export' | 'check';
  /** Beats the config file. */
  strategy?: Strategy;
  overrides?: Overrides;
  /** Adds the problems that only a layer above can see. */
  review?(source: ConfigFile, apps: AppSpec[]): void;
}

export interface LoadedProject {
  problems: Problem[];
  /** Which app and which strategy were taken unasked. */
  notes: string[];
  /** Those of the notes that say which app was found. */
  found?: string[];
  /** As much as could be read, also when there are errors. */
  config: Config;
  apps: AppSpec[];
  /** Absent when there is an error. */
  manifest?: Manifest;
}

/** Reads an app's or a suite's folder. It starts nothing, and needs neither R nor Python. */
export async function loadProject(dir: string, options: LoadOptions): Promise<LoadedProject> {
  const root = path.resolve(dir);
  const problems: Problem[] = [];
  const source = readConfigFile(root, problems, options.overrides);
  const { config } = source;
  // Without a sound config, complaints about the folder would only mislead.
  if (hasErrors(problems)) return { problems: tidyProblems(problems), notes: [], config, apps: [] };
  const fallback = options.purpose === 'run' ? 'system' : 'shinylive';
  applyChoice(source, options);
  const command = options.command ?? `shinydesk ${options.purpose} ${asArgument(dir)}`;
  const invocation = { command, hasEntryFlag: options.entry !== undefined };
  const resolved = resolveApps(source, { forced: options.strategy, fallback }, invocation);
  for (const app of resolved.apps.filter(isSource))
    problems.push(...outerProjectProblems(root, app));
  const apps = await detectDependencies(resolved.apps, source);
  if (config.apps.length === 0 && apps[0]) config.build.type ??= typeOf(apps[0].language);
  if (options.purpose !== 'run' && !options.overrides?.['app.name']) warnOfCommonSlug(source);
  options.review?.(source, apps);
  const manifest = toManifest(source, apps);
  const { notes, found } = resolved;
  const project = { problems: tidyProblems(problems), notes, found, config, apps };
  return hasErrors(problems) ? project : { ...project, manifest };
}

function applyChoice({ root, config }: ConfigFile, { entry, all }: AppChoice): void {
  if (entry !== undefined) {
    config.app.entry = entry;
    config.apps = [];
  } else if (all && config.apps.length === 0) {
    config.apps = suiteOf(root, config.app.exclude);
    if (config.apps.length > 0) config.app.entry = null;
  }
}

function warnOfCommonSlug({ config: { app, installer }, stated, report }: ConfigFile): void {
  if (!isCommonSlug(app.slug) || stated.has('app.slug') || installer.app_id) return;
  report.warn(
    'app.slug',
    `is "${app.slug}", from the folder's name, which many apps share. Installing one of them would replace this one. Set app.slug to a name of its own before you first ship it.`,
  );
}

function toManifest(source: ConfigFile, apps: AppSpec[]): Manifest {
  const { root, config, stated, report } = source;
  const { name, slug, version } = config.app;
  return {
    formatVersion: MANIFEST_VERSION,
    config,
    name,
    slug,
    version,
    appId: config.installer.app_id ?? `com.shinyelectron.${slug}`,
    origin: {
      project: digestOf(fs.realpathSync.native(root)).slice(0, 16),
      statesSlug: stated.has('app.slug'),
    },
    root,
    isSuite: apps.length > 1,
    apps: apps.map(withoutPlaces),
    brand: readBrand(root, report.problems),
    translations: readTranslations(root, report.problems),
    images: findImages(source),
    stated: {
      splashDuration: stated.has('splash.duration'),
      splashTextColor: stated.has('splash.text_color'),
    },
    runtimes: {},
  };
}

/** Where a package was found is a path of the author's, and must not count in a stored digest. */
function withoutPlaces(app: AppSpec): AppSpec {
  const copy = structuredClone(app);
  for (const one of copy.dependencies.packages) if ('foundIn' in one) delete one.foundIn;
  return copy;
}
