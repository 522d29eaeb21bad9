import type { Manifest, Strategy } from '../../config/manifest.js';

/**
 * Why a strategy cannot work in a package that sees nothing of the user's system.
 * `hasOwnInterpreter`: the author's own runtime or base may hold R or Python.
 */
export function strategyRefusals(
  { apps, config }: Manifest,
  packageName: string,
  hasOwnInterpreter = false,
): string[] {
  const reasons: Partial<Record<Strategy, string | false>> = {
    system: !hasOwnInterpreter && "cannot see the R or Python on the user's computer",
    container: 'cannot reach Docker or Podman',
    'auto-download':
      !config.permissions.network && 'can download nothing with permissions.network: false',
  };
  return [...new Set(apps.map(({ strategy }) => strategy))].flatMap((strategy) =>
    reasons[strategy]
      ? `The ${strategy} strategy cannot work in ${packageName}, which ${reasons[strategy]}. Use --strategy bundled or shinylive, or choose another target.`
      : [],
  );
}
