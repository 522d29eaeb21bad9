import path from 'node:path';
import type { AppSpec, Manifest } from '../config/manifest.js';
import type { ObtainedRuntime } from '../interpreters/download/obtain.js';
import { runtimeEnv } from '../interpreters/environment.js';
import { knownLoginFolders } from '../interpreters/find/login-path.js';
import { withCacheLock } from '../system/cache.js';
import type { TaskContext } from '../system/task-context.js';
import { chooseInterpreter } from './choose-interpreter.js';
import { installDeclined } from './failures.js';
import { findPandoc, obtainPandoc } from './pandoc.js';
import type { Provision, RuntimeChoice } from './prepared-record.js';
import { probePrivate } from './private-interpreter.js';
import { pythonSupply } from './python/supply.js';
import { rSupply } from './r/supply.js';

/** The slow way to a runtime: choose it, check it, and with consent install what it lacks. */
export async function provide(
  app: AppSpec,
  manifest: Manifest,
  runtime: ObtainedRuntime | undefined,
  context: TaskContext,
): Promise<{ provision: Provision; last?: RuntimeChoice['last'] }> {
  const { language, dependencies } = app;
  const packages = dependencies.language === 'python' ? dependencies.packages : [];
  const { interpreter, last } = runtime
    ? {
        interpreter: await probePrivate({ ...runtime, language, packages }, context),
        last: undefined,
      }
    : await chooseInterpreter(app, manifest, context);
  const { executable } = interpreter;
  const env = runtimeEnv(
    { language, executable, libraries: [], privateEnv: runtime?.env },
    context,
  );
  const base = {
    interpreter,
    env,
    isPrivate: runtime !== undefined,
    bundledLibraries: runtime?.libraries ?? [],
  };
  const supply =
    dependencies.language === 'r'
      ? rSupply({ ...app, dependencies }, manifest, base, context)
      : pythonSupply({ ...app, dependencies }, manifest, base, context);

  let stock = await supply.check(context);
  let pandoc = dependencies.pandoc ? (runtime?.pandoc ?? (await findPandoc(context))) : undefined;
  const lacksPandoc = !pandoc && mustHavePandoc(app, manifest);
  const lacking = [...stock.unmet, ...(lacksPandoc ? [{ name: 'pandoc' }] : [])];
  const destination = stock.unmet.length > 0 ? supply.destination : context.folders.cache;
  if (lacking.length > 0 && manifest.config.lifecycle.prompt_before_install) {
    const question = {
      view: 'confirm-packages',
      language,
      packages: lacking,
      destination,
    } as const;
    if (!(await context.ask(question))) throw installDeclined(lacking.map(({ name }) => name));
  }
  if (stock.unmet.length > 0) {
    context.report({ detail: 'Preparing the installation' });
    const entry = { path: path.join(destination, '.install'), label: 'its packages' };
    stock = await withCacheLock(entry, context, (locked) => supply.install(locked));
    // An installer that succeeded knows better than our check; a real lack shows at the start.
    for (const { name } of stock.unmet) context.log.warn(`${name} may not fit the other packages.`);
  }
  if (lacksPandoc) {
    const indexes = dependencies.language === 'python' ? dependencies : undefined;
    pandoc = await obtainPandoc({ indexes }, context);
  }

  const programs = [executable, stock.executable, ...(pandoc ? [pandoc] : [])];
  const provision: Provision = {
    executable: stock.executable,
    libraries: stock.libraries,
    pandoc,
    loginFolders: knownLoginFolders(context),
    readPaths: [...new Set([runtime?.home ?? interpreter.home, ...stock.readPaths, ...programs])],
    evidence: [...new Set([...programs, ...stock.evidence])],
  };
  return { provision, last };
}

/** An app that can do without rmarkdown can do without pandoc. */
function mustHavePandoc({ dependencies }: AppSpec, { config }: Manifest): boolean {
  const isOptional =
    dependencies.language === 'r' &&
    dependencies.packages.some(({ name, optional }) => name === 'rmarkdown' && optional);
  return dependencies.pandoc && (config.dependencies.pandoc === true || !isOptional);
}
