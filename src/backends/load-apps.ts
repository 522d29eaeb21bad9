import { isDefault } from '../config/all-keys.js';
import type { AppSpec } from '../config/manifest.js';
import type { ConfigFile } from '../config/read-config.js';
import { ownFolder } from '../project/forms/form.js';
import { loadProject, type LoadedProject, type LoadOptions } from '../project/load-project.js';
import { quartoProblems } from './documents/quarto.js';
import { warnOfOthersKeys } from './others-keys.js';
import { strategiesOf, strategyOf } from './strategies.js';

/** Reads a project, and holds its config against the strategies that its apps take. */
export const loadApps = (dir: string, options: LoadOptions): Promise<LoadedProject> =>
  loadProject(dir, {
    ...options,
    review(source, apps) {
      warnOfUnusedKeys(source, apps);
      // Under `run` or `--strategy`, an author may only be trying another strategy.
      if (options.purpose === 'check') warnOfOthersKeys(source, apps);
      for (const app of apps) {
        source.report.problems.push(...quartoProblems(app, options.purpose));
        refuseForm(app, source, options);
      }
    },
  });

/** Where nobody chose the strategy, `check` only warns, as `run` takes another than `export`. */
function refuseForm(app: AppSpec, source: ConfigFile, { purpose }: LoadOptions): void {
  const why = strategyOf(app).refuses.app?.(app);
  if (!why) return;
  const { stated, config, report } = source;
  const isChosen =
    purpose !== 'check' ||
    stated.has('build.runtime_strategy') ||
    config.apps.some(({ id, runtime_strategy }) => id === app.id && runtime_strategy);
  const cause = `The ${app.strategy} strategy${isChosen ? '' : ', which an export takes by default,'} cannot run this app: ${why}.`;
  report.problems.push({
    severity: isChosen ? 'error' : 'warning',
    file: ownFolder(app),
    message: `${cause} Choose another, such as bundled, with --strategy or build.runtime_strategy.`,
  });
}

function warnOfUnusedKeys({ stated, config, report }: ConfigFile, apps: AppSpec[]): void {
  const taken = strategiesOf(apps);
  const [first] = taken;
  for (const key of stated) {
    if (!first || !taken.every(([, { refuses }]) => refuses.keys?.names.includes(key))) continue;
    // A config that was written out in full states every default.
    if (isDefault(key, config)) continue;
    const [name, { refuses }] = first;
    report.warn(
      key,
      `has no effect with the ${name} strategy, which ${refuses.keys?.because}. Remove it, or choose another strategy.`,
    );
  }
}
