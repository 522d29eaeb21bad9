import type { AppSpec, Strategy } from '../config/manifest.js';
import { quote } from '../config/problem.js';
import type { ConfigFile } from '../config/read-config.js';
import type { Language } from '../shared/states.js';
import { explainNoApp, findStarts, holdsSource, isSource } from './find-starts.js';
import type { Start } from './forms/form.js';
import { formOf } from './forms/index.js';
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
    let refusal = 'but it must be a .R file, a .py file, or package::function.';
    const refuse = (why: string) => void (refusal = why);
    const starts = findStarts(dir, { root, stated: listed.entry, refuse });
    const built = starts.find((start) => !isSource(start));
    if (built) {
      const { strategy, label } = formOf(built).builtFor!;
      const prefersSource = wanted !== undefined && wanted !== strategy;
      if (!(prefersSource && holdsSource(dir))) {
        // A strategy that is stated for a whole suite leaves its built apps alone.
        if (prefersSource && (!listed.key || (listed.strategy && !choice.forced))) {
          const message = `This is ${label}, which cannot run with the ${wanted} strategy. Use ${strategy}, or the folder with the app's source.`;
          report.problems.push({ severity: 'error', file: dir, message });
        }
        if (wanted !== strategy)
          notes.add(`${name} is ${label}, so it takes the ${strategy} strategy.`);
        return [{ id, name, description, icon, dir, ...built, strategy }];
      }
    }
    if (listed.entry !== null && !starts.some(isSource)) {
      return report.error('app.entry', `names ${quote(listed.entry)}, ${refusal}`) ?? [];
    }
    const start = chooseStart(starts.filter(isSource), listed, source);
    if (!start) return [];
    if (!wanted) notes.add(`No strategy is stated, so the ${choice.fallback} strategy is used.`);
    return [{ id, name, description, icon, dir, ...start, strategy: wanted ?? choice.fallback }];
  });
  return { apps, notes: [...notes] };
}

function chooseStart(
  starts: Start[],
  listed: ListedApp,
  { config, report }: ConfigFile,
): Start | undefined {
  const { dir, key } = listed;
  const [first] = starts;
  if (!first) {
    if (key)
      return report.error(`${key}.path`, `names a folder with no Shiny app. ${explainNoApp(dir)}`);
    const message = `No Shiny app is in this folder. ${explainNoApp(dir)}`;
    report.problems.push({ severity: 'error', file: dir, message });
    return undefined;
  }
  const type = listed.type ?? config.build.type;
  const typeKey = `${key ?? 'build'}.type`;
  if (type === null) {
    if (starts.every(({ language }) => language === first.language)) return first;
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
