import { strategiesOf } from '../../backends/strategies.js';
import type { Manifest } from '../../config/manifest.js';

/**
 * Why a strategy cannot work in a package that sees nothing of the user's system.
 * `hasOwnInterpreter`: the author's own runtime or base may hold R or Python.
 */
export function strategyRefusals(
  { apps, config }: Manifest,
  packageName: string,
  hasOwnInterpreter = false,
): string[] {
  return strategiesOf(apps).flatMap(([name, { refuses }]) => {
    const reason = refuses.sandboxedPackage(config, hasOwnInterpreter);
    return reason
      ? `The ${name} strategy cannot work in ${packageName}, which ${reason}. Use --strategy bundled or shinylive, or choose another target.`
      : [];
  });
}
