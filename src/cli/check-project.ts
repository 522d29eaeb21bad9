import { loadApps } from '../backends/load-apps.js';
import type { AppSpec, Strategy } from '../config/manifest.js';
import { hasErrors, tidyProblems, type Problem } from '../config/problem.js';
import type { Config } from '../config/schema.js';
import { summarisePermissions, type PermissionSummary } from '../packaging/permissions/report.js';
import { exportProblems } from '../packaging/preflight.js';
import type { AppChoice } from '../project/app-choice.js';
import { pitfallsOf } from '../project/pitfalls/index.js';
import { typeOf } from '../project/resolve-apps.js';
import { detailsOf, type CheckedPackage } from './package-details.js';

export interface CheckResult {
  /** False when a problem is an error. */
  ok: boolean;
  problems: Problem[];
  /** Under the YAML's key names, with defaults filled in. */
  config: Config;
  apps: CheckedApp[];
  /** Says which app was taken, where it had to be searched for. */
  notes?: string[];
}

export interface CheckedApp {
  id: string;
  type: 'r-shiny' | 'py-shiny';
  /** The one that an export would take. */
  strategy: Strategy;
  packages: string[];
  packageDetails: CheckedPackage[];
}

/** Validates an app or a suite, and warns of what would trouble its export. It starts nothing. */
export const check = async (dir: string, choice: AppChoice = {}): Promise<CheckResult> =>
  (await checkProject(dir, choice)).result;

/** With what the app will be allowed, once its config is sound. */
export async function checkProject(
  dir: string,
  choice: AppChoice = {},
): Promise<{ result: CheckResult; permissions?: PermissionSummary }> {
  const { problems, config, apps, manifest, found } = await loadApps(dir, {
    ...choice,
    purpose: 'check',
  });
  const places = new Set(problems.map(({ file, line }) => `${file}:${line}`));
  const isNew = ({ file, line }: Problem) => !places.has(`${file}:${line}`);
  const onceShipped = manifest
    ? [...(await exportProblems(manifest)), ...pitfallsOf(manifest).filter(isNew)]
    : [];
  const all = tidyProblems([...problems, ...onceShipped]);
  return {
    result: {
      ok: !hasErrors(all),
      problems: all,
      config,
      apps: apps.map(summarise),
      ...(found?.length && { notes: found }),
    },
    permissions: manifest && summarisePermissions(config, apps),
  };
}

const summarise = ({ id, language, strategy, dependencies }: AppSpec): CheckedApp => ({
  id,
  type: typeOf(language),
  strategy,
  packages: [...new Set(dependencies.packages.map(({ name }) => name))],
  packageDetails: dependencies.packages.map(detailsOf),
});
