import path from 'node:path';
import { findImage } from '../config/images.js';
import type { AppSpec, Strategy } from '../config/manifest.js';
import { quote } from '../config/problem.js';
import type { ConfigFile } from '../config/read-config.js';
import type { Config } from '../config/schema.js';
import { slugOf } from '../config/slug.js';
import { isFolder, resolveTyped } from '../system/files.js';
import { isInside, isReallyInside } from '../system/folders.js';
import { holdsSource } from './find-starts.js';
import { typeOf } from './locate-app.js';
import { rivalsAmong, searchProject } from './search.js';

/** An app as the config lists it, before its folder has been looked into. */
export interface ListedApp extends Pick<AppSpec, 'id' | 'name' | 'description' | 'dir' | 'icon'> {
  /** `apps.N`; undefined for the app in the config's own folder. */
  key?: string;
  type: Config['build']['type'];
  strategy: Strategy | null;
  entry: string | null;
}

export function listApps(source: ConfigFile): ListedApp[] {
  const { root, config, report } = source;
  const { slug, name, description, entry } = config.app;
  const lone = {
    id: slug,
    name,
    description,
    entry,
    dir: root,
    icon: null,
    type: null,
    strategy: null,
  };
  if (config.apps.length === 0) return [lone];
  if (config.apps.length === 1) {
    const hasOwnApp = entry !== null || holdsSource(root);
    const effect = hasOwnApp
      ? "this folder's own app opens instead"
      : 'it opens without a launcher';
    report.warn('apps', `has one entry, so ${effect}. A suite needs two or more.`);
    if (hasOwnApp) return [lone];
  }
  if (entry !== null)
    report.warn(
      'app.entry',
      'has no effect in a suite, where each app may have its own entry. Remove it.',
    );
  checkIds(source);
  return config.apps.flatMap((listed, index) => {
    const key = `apps.${index}`;
    const dir = findFolder(listed.path, `${key}.path`, source);
    const icon = findImage(root, listed.icon, `${key}.icon`, report);
    const { id, name, description, type, entry, runtime_strategy: strategy } = listed;
    return dir ? [{ key, id, name, description, dir, icon, type, strategy, entry }] : [];
  });
}

/** The `apps` of a suite that holds each app of a project. A lone app makes no suite. */
export function suiteOf(root: string, exclude: string[]): Config['apps'] {
  if (holdsSource(root)) return [];
  const rivals = rivalsAmong(searchProject(root, { root, exclude }), root);
  const taken = new Set<string>();
  return (rivals.length > 1 ? rivals : []).map(({ folder, stated, start }, index) => {
    const file = stated?.replace(/^.*::|\.\w+$/, '');
    const name = file ?? folder.split('/').findLast((part) => !/^(?:app|src|shiny)$/i.test(part));
    const title = name || path.basename(path.join(root, folder));
    const slug = slugOf(title).slice(0, 50);
    const id = taken.has(slug) ? `${slug}-${index + 1}` : slug;
    taken.add(id);
    const needsType =
      !stated && rivals.some((other) => other.folder === folder && other.start !== start);
    const type = needsType ? typeOf(start.language) : null;
    const place = { path: folder || '.', entry: stated ?? null, type } as const;
    return { id, name: title, ...place, runtime_strategy: null, description: null, icon: null };
  });
}

function checkIds({ config, report }: ConfigFile): void {
  // Ids name folders, and Windows and macOS ignore letter case.
  const seen = new Map<string, string>();
  config.apps.forEach(({ id, name }, index) => {
    const earlier = seen.get(id.toLowerCase());
    if (earlier === undefined) seen.set(id.toLowerCase(), name);
    else
      report.error(
        `apps.${index}.id`,
        `is a duplicate: ${quote(id)} is already the id of ${quote(earlier)}. Give each app its own id.`,
      );
  });
}

function findFolder(typed: string, key: string, { root, report }: ConfigFile): string | undefined {
  const dir = resolveTyped(root, typed);
  const refuse = (why: string) => report.error(key, `names ${quote(typed)}, ${why}`);
  if (!isInside(root, dir))
    return refuse("which is outside the suite's folder. Move the app into it.");
  if (!isFolder(dir))
    return refuse("but that folder does not exist. Give a path from the config file's folder.");
  if (!isReallyInside(root, dir))
    return refuse("which is a link that leads outside the suite's folder. Copy the app into it.");
  return dir;
}
