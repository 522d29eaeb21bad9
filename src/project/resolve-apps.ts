import type { AppSpec, Strategy } from '../config/manifest.js';
import type { ConfigFile } from '../config/read-config.js';
import { isInside } from '../system/folders.js';
import { isSource } from './find-starts.js';
import { relativePath } from './forms/files.js';
import type { Start } from './forms/form.js';
import { formOf } from './forms/index.js';
import { locateApp, typeOf, type Invocation } from './locate-app.js';
import { pathsAbove } from './paths-above.js';
import { startBelow } from './search.js';
import { listApps, type ListedApp } from './suite.js';

export type ResolvedApp = Omit<AppSpec, 'dependencies'>;

export interface StrategyChoice {
  /** From the command line: it beats the config. */
  forced?: Strategy;
  /** For an app that states none. */
  fallback: Strategy;
}

export { typeOf };

/** Finds each app's folder, language, entry and strategy. Notes say what was taken unasked. */
export function resolveApps(
  source: ConfigFile,
  choice: StrategyChoice,
  invocation: Invocation,
): { apps: ResolvedApp[]; found: string[]; notes: string[] } {
  const { root, config, stated, report } = source;
  const shared = stated.has('build.runtime_strategy') ? config.build.runtime_strategy : undefined;
  const notes = new Set<string>();
  const found: string[] = [];
  const apps = listApps(source).flatMap((listed): ResolvedApp[] => {
    const { id, name, description, dir, icon } = listed;
    const wanted = choice.forced ?? listed.strategy ?? shared;
    const starts = locateApp(listed, source, invocation, (note) => found.push(note));
    const built = starts.find((start) => !isSource(start));
    if (built) {
      const { strategy, label } = formOf(built).builtFor!;
      const prefersSource = wanted !== undefined && wanted !== strategy;
      if (!(prefersSource && starts.some(isSource))) {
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
    const chosen = chooseStart(starts.filter(isSource), listed, source);
    if (!chosen) return [];
    const entry = formOf(chosen).fromProject?.({ dir, ...chosen }) ?? chosen.entry;
    const start = { ...chosen, entry };
    if (!wanted) notes.add(`No strategy is stated, so the ${choice.fallback} strategy is used.`);
    const app = { id, name, description, icon, dir, ...start, strategy: wanted ?? choice.fallback };
    // An app of a suite that uses the suite's files needs them in its writable copy and container.
    const sharesFiles =
      dir !== root && pathsAbove(app).some(({ target }) => isInside(root, target));
    return [
      sharesFiles ? { ...app, ...startBelow(start, relativePath(root, dir)), dir: root } : app,
    ];
  });
  return { apps, found, notes: [...found, ...notes] };
}

function chooseStart(
  starts: Start[],
  listed: ListedApp,
  { config, report }: ConfigFile,
): Start | undefined {
  const { key } = listed;
  const [first] = starts;
  if (!first) return undefined;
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
