import { isDefault } from '../config/all-keys.js';
import type { AppSpec } from '../config/manifest.js';
import type { ConfigFile } from '../config/read-config.js';
import { loadProject, type LoadedProject, type LoadOptions } from '../project/load-project.js';
import { strategiesOf } from './strategies.js';

/** Reads a project, and holds its config against the strategies that its apps take. */
export const loadApps = (dir: string, options: LoadOptions): Promise<LoadedProject> =>
  loadProject(dir, { ...options, review: warnOfUnusedKeys });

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
