import { isRecord } from '../system/store.js';
import type { KeyReport } from './key-report.js';
import type { YamlMap, YamlValue } from './yaml-file.js';

export const RENAMED = {
  'app.icon': 'icon',
  'app.log_dir': 'logging.log_dir',
  'app.log_level': 'logging.log_level',
  'r.version': 'dependencies.r.version',
  'python.version': 'dependencies.python.version',
};

/** Accepted, and of no use any more. */
export const RETIRED = [
  'nodejs.version',
  'nodejs.auto_install',
  'lifecycle.port_retry_count',
  'dependencies.python.lib_path',
];

/** Rewrites what earlier versions of shinyelectron took into today's keys. */
export function foldOldSpellings(root: YamlMap, report: KeyReport): void {
  for (const key of RETIRED) take(root, key);
  for (const [old, current] of Object.entries(RENAMED)) {
    const value = take(root, old);
    const { parent, name } = value === null ? {} : place(root, current, true);
    if (!parent || !name) continue;
    if ((parent[name] ?? null) === null) {
      parent[name] = value;
      report.noteSpelling(current, old);
    } else {
      report.warn(old, `is ignored, because ${current} is set too. Remove it.`);
    }
  }
  for (const name of ['nodejs', 'r', 'python']) {
    if (Object.keys(root[name] ?? {}).length === 0) delete root[name];
  }
  splitShinyliveType(root.build, 'build', report);
  if (!Array.isArray(root.apps)) return;
  root.apps.forEach((entry, index) => splitShinyliveType(entry, `apps.${index}`, report));
}

function splitShinyliveType(section: unknown, key: string, report: KeyReport): void {
  if (!isRecord(section) || typeof section.type !== 'string') return;
  const language = /^(r|py)-shinylive$/i.exec(section.type.trim())?.[1];
  if (!language) return;
  section.type = `${language}-shiny`;
  section.runtime_strategy ??= 'shinylive';
  if (section.runtime_strategy === 'shinylive') return;
  report.warn(
    `${key}.type`,
    `asks for Shinylive, but runtime_strategy beats it. Write ${language}-shiny.`,
  );
}

export function put(root: YamlMap, key: string, value: string): void {
  const { parent, name } = place(root, key, true);
  if (parent && name) parent[name] = value;
}

function take(root: YamlMap, key: string): YamlValue {
  const { parent, name } = place(root, key, false);
  if (!parent || !name) return null;
  const value = parent[name] ?? null;
  delete parent[name];
  return value;
}

function place(root: YamlMap, key: string, create: boolean): { parent?: YamlMap; name?: string } {
  const parts = key.split('.');
  let parent = root;
  for (const part of parts.slice(0, -1)) {
    if (create && Object.keys(parent[part] ?? {}).length === 0) parent[part] = {};
    const child = parent[part];
    if (!isRecord(child)) return {};
    parent = child;
  }
  return { parent, name: parts.at(-1) };
}
