import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Translation } from '../shared/messages.js';
import type { Language } from '../shared/states.js';
import type { Dependencies, PythonPackage } from './dependencies.js';
import type { Config } from './schema.js';

export const MANIFEST_VERSION = 1;

export type Strategy = Config['build']['runtime_strategy'];

/** How an app starts. Its other fields belong to its form, in `src/project/forms`. */
export interface Entry {
  kind: string;
  /** The folder below the app's `dir` in which it runs, with forward slashes. */
  folder?: string;
  /** Set for a document once its page lies beside it, so that no launch renders it. */
  isRendered?: boolean;
}

export interface AppSpec {
  /** A lone app has the slug as its id. */
  id: string;
  name: string;
  description: string | null;
  language: Language;
  strategy: Strategy;
  /** All that the app may use: its project's folder, or its own within a suite. */
  dir: string;
  /** File names in it are relative to its `folder`. */
  entry: Entry;
  icon: string | null;
  dependencies: Dependencies;
}

export interface BrandTheme {
  background: string | null;
  foreground: string | null;
  primary: string | null;
  logo: string | null;
}

/** `_brand.yml`, with palette names resolved to CSS colours. */
export interface Brand {
  light: BrandTheme;
  /** Null unless the file gives values for a dark theme. */
  dark: BrandTheme | null;
  fontFamily: string | null;
  fontFiles: { path: string; weight: string; style: string }[];
}

export type RuntimeSource =
  /** `url` is an http(s) address, or the path of a local archive. */
  | { kind: 'download'; version: string; url: string; sha256: string }
  | { kind: 'bundled'; version: string; dir: string; prunedBytes?: number };

/**
 * All that the shell knows of an app. Paths outside `config` are absolute in memory; a shipped
 * manifest holds them relative to the payload folder. Paths inside `config` stay as typed.
 */
export interface Manifest {
  formatVersion: typeof MANIFEST_VERSION;
  /** The config file with its defaults filled in, under the YAML's key names. */
  config: Config;
  name: string;
  slug: string;
  version: string;
  appId: string;
  /** In an export, a digest of all the files that it ships beside the shell. */
  contents?: string;
  /** Tells apps of one slug apart. `project` is a digest of the path of the author's folder. */
  origin?: { project: string; statesSlug: boolean };
  /** The folder of the config file. */
  root: string;
  isSuite: boolean;
  apps: AppSpec[];
  brand: Brand;
  /** Absent when the author gave none. */
  translations?: Translation[];
  images: { icon: string | null; splash: string | null; tray: string | null };
  /** Keys whose default means something else than the same value typed by the author. */
  stated: { splashDuration: boolean; splashTextColor: boolean };
  /** Set for the languages of auto-download and bundled apps. */
  runtimes: Partial<Record<Language, RuntimeSource>>;
}

/** Changes whenever a shipped file does. Their times say nothing, as packages give all the same. */
export const editionOf = ({ version, contents }: Manifest): string =>
  contents ? `${version} ${contents}` : version;

/** A copy of the manifest with each path outside `config` replaced. */
export function mapManifestPaths(manifest: Manifest, map: (path: string) => string): Manifest {
  const copy = structuredClone(manifest);
  const optional = (path: string | null) => (path === null ? null : map(path));
  copy.root = map(copy.root);
  for (const app of copy.apps) {
    app.dir = map(app.dir);
    app.icon = optional(app.icon);
    if (app.dependencies.language === 'python') {
      for (const one of app.dependencies.packages) if (one.path) movePackage(one, map(one.path));
      continue;
    }
    for (const { source } of app.dependencies.packages) {
      if (source?.kind === 'local') source.path = map(source.path);
    }
  }
  for (const key of ['icon', 'splash', 'tray'] as const) {
    copy.images[key] = optional(copy.images[key]);
  }
  for (const theme of [copy.brand.light, copy.brand.dark]) {
    if (theme) theme.logo = optional(theme.logo);
  }
  for (const font of copy.brand.fontFiles) font.path = map(font.path);
  for (const runtime of Object.values(copy.runtimes)) {
    if (runtime.kind === 'bundled') runtime.dir = map(runtime.dir);
    else if (!/^https?:\/\//i.test(runtime.url)) runtime.url = map(runtime.url);
  }
  return copy;
}

function movePackage(one: PythonPackage, path: string): void {
  const address = isAbsolute(path) ? pathToFileURL(path).href : `file:${encodeURI(path)}`;
  one.path = path;
  one.requirement = one.requirement.replace(/ @ \S+/, () => ` @ ${address}`);
}
