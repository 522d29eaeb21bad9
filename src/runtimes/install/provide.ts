import type { AppSpec, Manifest } from '../../config/manifest.js';
import { FailureError } from '../../system/failure.js';
import type { TaskContext } from '../context.js';
import { firstCandidate } from '../find/candidates.js';
import { chooseInterpreter, versionWishes } from '../find/choose.js';
import { knownLoginFolders } from '../find/login-path.js';
import type { Provision, RuntimeChoice } from '../prepared-record.js';
import { checkPackages } from './check.js';

/** The slow way to a runtime: search and check. */
export async function provide(
  app: AppSpec,
  manifest: Manifest,
  choice: RuntimeChoice,
  context: TaskContext,
): Promise<{ provision: Provision; last?: RuntimeChoice['last'] }> {
  const { interpreter, picked } = await chooseInterpreter(app, manifest, choice, context);
  const { executable, origin, home, libraries } = interpreter;
  const { unmet, evidence } = checkPackages(app, manifest, interpreter);
  if (unmet.length > 0) {
    throw new FailureError({
      kind: 'install-failed',
      title: `The app needs ${unmet.map(({ name }) => name).join(', ')}.`,
      advice: 'Install these packages, then try again.',
    });
  }
  const first = firstCandidate(app.language, context.env, [app.dir, manifest.root])?.executable;
  return {
    provision: {
      executable,
      libraries: [],
      loginFolders: knownLoginFolders(context),
      readPaths: [home, ...(interpreter.facts.base ?? []), ...libraries],
      evidence: [executable, ...evidence],
    },
    last: { executable, origin, picked, first, pin: versionWishes(app, manifest).pin },
  };
}
