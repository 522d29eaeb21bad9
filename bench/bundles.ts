import fs from 'node:fs';
import path from 'node:path';
import type { ShellCommand } from '../src/cli/shell-process.js';
import { entriesOf } from '../src/system/file-tree.js';
import type { Language } from '../src/shared/states.js';
import { withBundledDashboard } from './bundled-dashboards.js';
import type { Results } from './launch.js';
import { compare } from './pairs.js';
import type { Stage } from './stage.js';

/** The folders of an export's `resources` whose size counts. */
const MEASURED: Record<Language, Record<string, RegExp>> = {
  r: {
    'runtime and packages': /^shinydesk\/runtime-r\/(runtime|library)\//,
    'the same with system libraries': /^shinydesk\/runtime-r\//,
  },
  python: { resources: /^/ },
};

const exportBundled = (stage: Stage, language: Language, prune: boolean) =>
  withBundledDashboard(language, { prune }, (files) =>
    stage.exported(`bundle-${language}-${prune}`, files, 'bundled'),
  );

function sizeOf({ executable }: ShellCommand, counted: RegExp) {
  const files = [...entriesOf(path.join(path.dirname(executable), 'resources'))].filter(
    ({ relative, stats }) => stats.isFile() && counted.test(relative),
  );
  const bytes = files.reduce((sum, { stats }) => sum + stats.size, 0);
  return { MiB: bytes / 2 ** 20, files: files.length };
}

/** A bundled dashboard's size against the same unpruned, and its first launch against its second. */
export async function measureBundle(
  stage: Stage,
  language: Language,
  count: number,
): Promise<Results> {
  const pruned = await exportBundled(stage, language, true);
  const whole = await exportBundled(stage, language, false);
  const results: Results = {};
  for (const [what, counted] of Object.entries(MEASURED[language])) {
    for (const unit of ['MiB', 'files'] as const) {
      const pair: [number, number] = [sizeOf(pruned, counted)[unit], sizeOf(whole, counted)[unit]];
      results[`${what}, against unpruned (${unit})`] = compare([pair]);
    }
  }
  results['first launch against the second (ms)'] = await firstAgainstSecond(stage, pruned, count);
  return results;
}

/** Each pair is a new user's, with an empty home and so with no cache of any program's. */
export async function firstAgainstSecond(stage: Stage, app: ShellCommand, count: number) {
  const pairs: [number, number][] = [];
  for (let pair = 0; pair <= count; pair++) {
    const home = fs.mkdtempSync(path.join(path.dirname(app.executable), '..', 'home-'));
    const own = {
      HOME: home,
      XDG_CACHE_HOME: path.join(home, 'cache'),
      XDG_CONFIG_HOME: path.join(home, 'config'),
      SHINYDESK_USER_DATA: path.join(home, 'data'),
    };
    const launch = () =>
      stage.launch({ ...app, env: { ...app.env, ...own } }, 'output', (times) => times.output);
    pairs.push([await launch(), await launch()]);
  }
  // The first pair only warms the file cache.
  return compare(pairs.slice(1));
}
