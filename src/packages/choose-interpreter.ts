import type { AppSpec, Manifest } from '../config/manifest.js';
import {
  APP_ENVIRONMENT,
  firstCandidate,
  type Candidate,
} from '../interpreters/find/candidates.js';
import { runtimeBroken, runtimeMissing, runtimeUnfit } from '../interpreters/find/failures.js';
import { ask, findInterpreters, MINIMUM_VERSION } from '../interpreters/find/find.js';
import type { FindOptions, FoundInterpreters } from '../interpreters/find/find.js';
import { isBroken, type Interpreter } from '../interpreters/find/probe.js';
import { LANGUAGE_NAME } from '../shared/states.js';
import { FailureError } from '../system/failure.js';
import { isFile } from '../system/files.js';
import type { TaskContext } from '../system/task-context.js';
import { isOfSeries, minorVersion, satisfies } from '../system/versions.js';
import { checkPackages } from './check.js';
import { runtimeState, type RuntimeChoice } from './prepared-record.js';

export interface Chosen {
  interpreter: Interpreter;
  /** What to remember, once the app has come up with it. */
  last: RuntimeChoice['last'];
}

/** Settles on one of the user's interpreters, starting as few of them as it can. */
export async function chooseInterpreter(
  app: AppSpec,
  manifest: Manifest,
  context: TaskContext,
): Promise<Chosen> {
  const { language, dependencies } = app;
  const { choice } = runtimeState(context.folders, language).read();
  const { constraint, pin } = versionWishes(app, manifest);
  const prompt = manifest.config.lifecycle.prompt_runtime_version;
  const mustAsk = choice.askAgain === true || prompt === true;
  const options: FindOptions = {
    appDir: app.dir,
    root: manifest.root,
    packages: dependencies.language === 'python' ? dependencies.packages : [],
    known: new Map(),
  };
  const fits = ({ version }: Interpreter) => satisfies(version, constraint);
  const isComplete = (one: Interpreter) => checkPackages(app, manifest, one).unmet.length === 0;
  const tryOne = async (candidate?: Candidate) => {
    if (!candidate || !isFile(candidate.executable)) return undefined;
    const result = await ask(language, candidate, options, context);
    return !isBroken(result) && fits(result) ? result : undefined;
  };
  context.report({ detail: `Looking for ${LANGUAGE_NAME[language]}` });

  const first = firstCandidate(language, context.env, [app.dir, manifest.root]);
  const chosen = (interpreter: Interpreter, picked: boolean): Chosen => {
    const { executable, origin } = interpreter;
    return { interpreter, last: { executable, origin, picked, pin, first: first?.executable } };
  };
  const { last } = choice;
  const isStated = first?.origin.startsWith('SHINYDESK_') ?? false;
  if (last && !isStated && last.pin === pin) {
    const stillHolds = last.picked || last.first === first?.executable;
    const interpreter = stillHolds && (await tryOne(last));
    if (interpreter) return chosen(interpreter, last.picked);
  }
  const isPinned = ({ version }: Interpreter) => !pin || isOfSeries(version, pin);
  const nearest = mustAsk ? undefined : await tryOne(first);
  if (nearest && isPinned(nearest)) {
    const isMeant = nearest.origin === APP_ENVIRONMENT || isComplete(nearest);
    if (isMeant) return chosen(nearest, false);
  }

  const isEnough = (one: Interpreter) => !mustAsk && fits(one) && isPinned(one) && isComplete(one);
  let found = await findInterpreters(language, context, {
    ...options,
    isEnough,
    refresh: choice.askAgain,
  });
  if (!found.usable.some(fits)) {
    // It may have been installed since the login shell was last asked.
    found = await findInterpreters(language, context, { ...options, refresh: true });
  }
  const fitting = found.usable.filter(fits);

  if (fitting.length === 0) throw new FailureError(explainNone(app, constraint, found));

  const pinned = matchingPin(fitting, pin);
  if (pin && pinned.length === 0) {
    context.log.warn(`The app was made for ${LANGUAGE_NAME[language]} ${pin}, which is not here.`);
  }
  const favoured = pinned.length > 0 ? pinned : fitting;
  const settled =
    favoured.find(isComplete) ?? favoured.find((one) => one.executable === last?.executable);
  const ranked = [...new Set([settled ?? favoured[0]!, ...favoured, ...fitting])];
  const isOpen = prompt !== false && !settled && favoured.length > 1;
  // Someone who asked for the picker gets it, if only to see that there is no other.
  if (!choice.askAgain && (ranked.length === 1 || !(mustAsk || isOpen)))
    return chosen(ranked[0]!, false);
  const index = await context.ask({
    view: 'pick-runtime',
    language,
    options: ranked.map(({ executable, version, origin }) => ({ executable, version, origin })),
  });
  return chosen(ranked[index] ?? ranked[0]!, true);
}

/** A range is a must. One version, from the config or a lock file, is a preference. */
function versionWishes(app: AppSpec, manifest: Manifest) {
  const own = app.dependencies.runtimeConstraint?.trim();
  const isOneVersion = own !== undefined && /^\d/.test(own);
  const stated = manifest.config.dependencies[app.language].version;
  return {
    constraint: `>=${MINIMUM_VERSION[app.language]}${own && !isOneVersion ? `, ${own}` : ''}`,
    pin: stated && stated !== 'latest' ? stated : isOneVersion ? own : undefined,
  };
}

function matchingPin(interpreters: Interpreter[], pin: string | undefined): Interpreter[] {
  if (!pin) return [];
  const of = (series: string) => interpreters.filter(({ version }) => isOfSeries(version, series));
  return of(pin).length > 0 ? of(pin) : of(minorVersion(pin));
}

function explainNone({ language }: AppSpec, constraint: string, found: FoundInterpreters) {
  const unfit = [...found.usable, ...found.tooOld];
  if (found.broken.length > 0 && found.usable.length === 0) {
    return runtimeBroken(language, process.platform, found.broken);
  }
  return unfit.length > 0
    ? runtimeUnfit(language, process.platform, constraint, unfit)
    : runtimeMissing(language, process.platform);
}
