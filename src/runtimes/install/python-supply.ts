import type { PythonDependencies } from '../../config/dependencies.js';
import type { AppSpec, Manifest } from '../../config/manifest.js';
import type { TaskContext } from '../context.js';
import { normalName } from '../detect/python-requirement.js';
import { isBroken, probeInterpreter, type Interpreter } from '../find/probe.js';
import { checkPython } from './check.js';
import { installFailed } from './failures.js';
import { pipSettings } from './pip-settings.js';
import { currentEnvironment, replaceEnvironment } from './python-environment.js';
import { privateFolder, type Base, type Stock, type Supply } from './supply.js';

/** A private environment that holds what the interpreter lacks, and sees what it has. */
export function pythonSupply(
  app: AppSpec & { dependencies: PythonDependencies },
  manifest: Manifest,
  base: Base,
  { folders }: TaskContext,
): Supply {
  const { packages } = app.dependencies;
  const { interpreter, env, bundledLibraries } = base;
  const folder = privateFolder(base, folders.userData);
  const stockOf = (python: Interpreter): Stock => ({
    ...checkPython(packages, python),
    executable: python.executable,
    libraries: [],
    readPaths: [python.home, ...(python.facts.base ?? []), ...python.libraries],
  });
  const probe = async (executable: string, context: TaskContext) => {
    const options = { env, cwd: app.dir, packages };
    return probeInterpreter('python', { executable, origin: '' }, options, context);
  };
  const own = { ...stockOf(interpreter), libraries: bundledLibraries };

  return {
    destination: folder,
    async check(context) {
      const current = own.unmet.length > 0 && currentEnvironment(folder);
      const found = current && (await probe(current.python, context));
      return found && !isBroken(found) ? stockOf(found) : own;
    },
    async install(context) {
      const { runPythonInstaller } = await import('./python-installer.js');
      const settings = pipSettings(context.env, app.dependencies, interpreter.home);
      const lacking = packages.filter(({ name }) => own.unmet.some((one) => one.name === name));
      const kept = keptForOthers(app, manifest, currentEnvironment(folder)?.requirements ?? []);
      const inherited = [...bundledLibraries, ...(interpreter.facts.site ?? [])];
      let stock = own;
      const fresh = { folder, base: interpreter.executable, env, inherited };
      await replaceEnvironment(fresh, context, async (python) => {
        let requirements: string[] = [];
        // What came in may not suit an inherited package. Then all of them are chosen together.
        for (const wanted of [lacking, packages]) {
          requirements = [...wanted.map(({ requirement }) => requirement), ...kept];
          await runPythonInstaller({ python, env, settings, requirements, cwd: app.dir }, context);
          const found = await probe(python, context);
          if (isBroken(found)) {
            throw installFailed('python', "The app's packages", { kind: 'unknown' }, found.problem);
          }
          stock = stockOf(found);
          if (stock.unmet.length === 0) break;
        }
        return requirements;
      });
      return stock;
    },
  };
}

/** What a suite's other apps have had installed, unless this app has its own wish about it. */
function keptForOthers(app: AppSpec, { apps }: Manifest, installed: string[]): string[] {
  const own = new Set(app.dependencies.packages.map(({ name }) => normalName(name)));
  const kept = apps
    .flatMap(({ dependencies }) =>
      dependencies.language === 'python' ? dependencies.packages : [],
    )
    .filter(
      ({ name, requirement }) => !own.has(normalName(name)) && installed.includes(requirement),
    );
  return [...new Set(kept.map(({ requirement }) => requirement))];
}
