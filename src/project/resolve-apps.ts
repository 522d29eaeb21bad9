import type { AppSpec, Strategy } from '../config/manifest.js';
import type { ConfigFile } from '../config/read-config.js';
import type { Language } from '../shared/states.js';
import { detectStarts, explainNoApp, statedStart, type Start } from './entry.js';
import { findSite } from './forms/site.js';
import { listApps, type ListedApp } from './suite.js';

export type ResolvedApp = Omit<AppSpec, 'dependencies'>;

export interface StrategyChoice {
  /** From the command line: it beats the config. */
  forced?: Strategy;
  /** For an app that states none. */
  fallback: Strategy;
}

export const typeOf = (language: Language) => (language === 'r' ? 'r-shiny' : 'py-shiny');

/** Finds each app's folder, language, entry and strategy. Notes say what was taken by default. */
export function resolveApps(
  source: ConfigFile,
  choice: StrategyChoice,
): { apps: ResolvedApp[]; notes: string[] } {
  const { root, config, stated, report } = source;
  const shared = stated.has('build.runtime_strategy') ? config.build.runtime_strategy : undefined;
  const notes = new Set<string>();
  const apps = listApps(source).flatMap((listed): ResolvedApp[] => {
    const { id, name, description, dir, icon } = listed;
    const wanted = choice.forced ?? listed.strategy ?? shared;
    const site = findSite(dir, root, listed.entry);
    const prefersSource = wanted !== undefined && wanted !== 'shinylive';
    if (site && !(prefersSource && detectStarts(dir).length > 0)) {
      // What holds for a whole suite leaves its sites alone.
      if (prefersSource && (!listed.key || (listed.strategy && !choice.forced))) {
        const message = `This is an exported Shinylive site, which cannot run with the ${wanted} strategy. Use shinylive, or the folder with the app's source.`;
        report.problems.push({ severity: 'error', file: dir, message });
      }
      if (wanted !== 'shinylive')
        notes.add(`${name} is an exported Shinylive site, so it takes the shinylive strategy.`);
      const entry = { kind: 'site' as const, ...(site.page && { page: site.page }) };
      return [
        {
          id,
          name,
          description,
          icon,
          dir: site.dir,
          language: site.language,
          strategy: 'shinylive',
          entry,
        },
      ];
    }
    const start = chooseStart(listed, source);
    if (!start) return [];
    if (!wanted) notes.add(`No strategy is stated, so the ${choice.fallback} strategy is used.`);
    return [{ id, name, description, icon, dir, ...start, strategy: wanted ?? choice.fallback }];
  });
  return { apps, notes: [...notes] };
}

function chooseStart(listed: ListedApp, { config, report }: ConfigFile): Start | undefined {
  const { dir, key, entry } = listed;
  const starts =
    entry === null ? detectStarts(dir) : [statedStart(dir, entry, report) ?? []].flat();
  const [first] = starts;
  if (!first) {
    if (key)
      return report.error(`${key}.path`, `names a folder with no Shiny app. ${explainNoApp(dir)}`);
    const message = `No Shiny app is in this folder. ${explainNoApp(dir)}`;
    if (entry === null) report.problems.push({ severity: 'error', file: dir, message });
    return undefined;
  }
  const type = listed.type ?? config.build.type;
  const typeKey = `${key ?? 'build'}.type`;
  if (type === null) {
    if (starts.length === 1) return first;
    return report.error(
      typeKey,
      'is needed, because the folder holds both an R and a Python app. Set it to r-shiny or py-shiny.',
    );
  }
  const origin = key && !listed.type ? ' (from build.type)' : '';
  const found = first.language === 'r' ? 'an R' : 'a Python';
  return (
    starts.find(({ language }) => typeOf(language) === type) ??
    report.error(
      typeKey,
      `is ${type}${origin}, but the folder holds ${found} app. Set it to ${typeOf(first.language)}.`,
    )
  );
}
