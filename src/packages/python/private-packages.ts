import type { PythonDependencies, PythonPackage } from '../../config/dependencies.js';
import { editionOf, type AppSpec, type Manifest } from '../../config/manifest.js';
import { isBroken, probeInterpreter, type Interpreter } from '../../interpreters/find/probe.js';
import { normalName } from '../../project/needs/python-requirement.js';
import type { TaskContext } from '../../system/task-context.js';
import { checkPython, pythonPackagesOf } from '../check.js';
import { installFailed, APP_PACKAGES } from '../failures.js';
import {
  privateFolder,
  type BaseInterpreter,
  type PackageState,
  type PrivatePackages,
} from '../private-packages.js';
import { requirementIdentity } from '../source-identity.js';
import { currentEnvironment, replaceEnvironment } from './environment.js';
import { pipSettings } from './pip-settings.js';

/** A private environment that holds what the interpreter lacks, and sees what it has. */
export function privatePythonPackages(
  app: AppSpec & { dependencies: PythonDependencies },
  manifest: Manifest,
  base: BaseInterpreter,
  { folders }: TaskContext,
): PrivatePackages {
  const { packages } = app.dependencies;
  const { interpreter, env, bundledLibraries } = base;
  const folder = privateFolder(base, folders);
  const identityOf = (one: PythonPackage) => requirementIdentity(one, editionOf(manifest));
  const stateOf = (python: Interpreter): PackageState => ({
    ...checkPython(packages, python),
    executable: python.executable,
    libraries: [],
    readPaths: [python.home, ...(python.facts.base ?? []), ...python.libraries],
  });
  const own = { ...stateOf(interpreter), libraries: bundledLibraries };
  const lacking = packages.filter(({ name }) => own.unmet.some((one) => one.name === name));

  // Python cannot tell if a package from an address is current, but our record can. One that is
  // not is asked for as `<0`, which no version meets.
  const probe = (executable: string, installed: string[], context: TaskContext) => {
    const asked = packages.map((one) => {
      if (!lacking.includes(one) || !one.requirement.includes('@')) return one;
      const range = installed.includes(identityOf(one)) ? '' : '<0';
      return { ...one, requirement: one.requirement.replace(/ ?@ ?\S+/, range) };
    });
    const options = { env, cwd: app.dir, packages: asked };
    const candidate = { executable, origin: 'origin.app-environment' } as const;
    return probeInterpreter('python', candidate, options, context);
  };

  return {
    destination: folder,
    async check(context) {
      const current = lacking.length > 0 && currentEnvironment(folder);
      const found = current && (await probe(current.python, current.requirements, context));
      return found && !isBroken(found) ? stateOf(found) : own;
    },
    async install(context) {
      const { runPythonInstaller } = await import('./installer.js');
      const settings = pipSettings(context.env, app.dependencies, interpreter.home);
      const before = currentEnvironment(folder)?.requirements ?? [];
      const kept = othersPackages(app, manifest).filter((one) => before.includes(identityOf(one)));
      const inherited = [...bundledLibraries, ...(interpreter.facts.site ?? [])];
      const fresh = { folder, base: interpreter.executable, env, inherited };
      let state = own;
      await replaceEnvironment(fresh, context, async (python) => {
        const add = async (wanted: PythonPackage[]) => {
          const all = [...wanted, ...kept];
          const requirements = [...new Set(all.map(({ requirement }) => requirement))];
          await runPythonInstaller({ python, env, settings, requirements }, context);
          const installed = all.map(identityOf);
          const found = await probe(python, installed, context);
          if (isBroken(found)) {
            throw installFailed('python', APP_PACKAGES, { kind: 'failed' }, found.problem);
          }
          state = stateOf(found);
          return installed;
        };
        const installed = await add(lacking);
        // If a new package conflicts with an inherited one, install all of the app's packages.
        return state.unmet.length === 0 ? installed : add(packages);
      });
      return state;
    },
  };
}

/** What a suite's other apps need, unless this app asks for the same package itself. */
function othersPackages(app: AppSpec, { apps }: Manifest): PythonPackage[] {
  const own = new Set(app.dependencies.packages.map(({ name }) => normalName(name)));
  return apps.flatMap(pythonPackagesOf).filter(({ name }) => !own.has(normalName(name)));
}
