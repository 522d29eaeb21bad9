import type { AppSpec } from '../../config/manifest.js';
import type { ConfigFile } from '../../config/read-config.js';
import type { ResolvedApp } from '../../config/resolve-apps.js';

/** Adds to each app what it needs. */
export async function detectDependencies(
  apps: ResolvedApp[],
  _source: ConfigFile,
): Promise<AppSpec[]> {
  const common = { repositories: [], pandoc: false };
  return apps.map((app) => ({
    ...app,
    dependencies:
      app.language === 'r'
        ? { ...common, language: 'r', packages: [{ name: 'shiny' }] }
        : {
            ...common,
            language: 'python',
            extraIndexes: [],
            packages: [{ name: 'shiny', requirement: 'shiny' }],
          },
  }));
}
