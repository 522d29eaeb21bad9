import type { AppSpec, Manifest } from '../config/manifest.js';
import {
  OVERRIDE_VARIABLE,
  firstCandidate,
  isPresent,
  type Candidate,
} from '../interpreters/find/candidates.js';
import { noInterpreter } from '../interpreters/find/failures.js';
import {
  probeCandidate,
  findInterpreters,
  MINIMUM_VERSION,
  type FindOptions,
} from '../interpreters/find/find.js';
import { originText } from '../interpreters/find/origin.js';
import { isBroken, type Interpreter } from '../interpreters/find/probe.js';
import { text } from '../shared/messages.js';
import { LANGUAGE_NAME } from '../shared/states.js';
import type { TaskContext } from '../system/task-context.js';
import { isOfSeries, minorVersion, satisfies } from '../system/versions.js';
import { checkPackages, pythonPackagesOf } from './check.js';
import { runtimeState, type RuntimeChoice } from './prepared-record.js';

export interface Chosen {
  interpreter: Interpreter;
  /** What to remember, once the app has come up with it. */
  last?: RuntimeChoice['last'];
}

/** Settles on one of the user's interpreters, starting as few of them as it can. */
export async function chooseInterpreter(
  app: AppSpec,
  manifest: Manifest,
  context: TaskContext,
): Promise<Chosen> {
  const { language } = app;
  const name = LANGUAGE_NAME[language];
  const { choice } = runtimeState(context.folders, language).read();
  const { constraint, pin } = versionsWanted(app, manifest);
  const prompt = manifest.config.lifecycle.prompt_runtime_version;
  const mustAsk = choice.askAgain === true || prompt === true;
  const options: FindOptions = {
    appDir: app.dir,
    root: manifest.root,
    packages: pythonPackagesOf(app),
    known: new Map(),
  };
  const fits = ({ version }: Interpreter) => satisfies(version, constraint);
  const isComplete = (one: Interpreter) => checkPackages(app, manifest, one).unmet.length === 0;
  const tryOne = async (candidate?: Candidate) => {
    if (!candidate || !isPresent(candidate)) return undefined;
    const result = await probeCandidate(language, candidate, options, context);
    return !isBroken(result) && fits(result) ? result : undefined;
  };
  context.report({ detail: text('progress.finding-runtime', { language: name }) });

  const first = firstCandidate(language, context.env, [app.dir, manifest.root]);
  const chosen = (interpreter: Interpreter, picked: boolean): Chosen => {
    const { executable, origin } = interpreter;
    return { interpreter, last: { executable, origin, picked, pin, first: first?.executable } };
  };
  const { last } = choice;
  const isStated = first?.origin === OVERRIDE_VARIABLE[language];
  if (last && !isStated && last.pin === pin) {
    const stillHolds = last.picked || last.first === first?.executable;
    const interpreter = stillHolds && (await tryOne(last));
    if (interpreter) return chosen(interpreter, last.picked);
  }
  const isPinned = ({ version }: Interpreter) => !pin || isOfSeries(version, pin);
  const nearest = mustAsk ? undefined : await tryOne(first);
  if (nearest && isPinned(nearest)) {
    const isMeant = nearest.origin === 'origin.app-environment' || isComplete(nearest);
    if (isMeant) return chosen(nearest, false);
  }

  const isEnough = (one: Interpreter) => !mustAsk && fits(one) && isPinned(one) && isComplete(one);
  const search = (more: FindOptions) =>
    findInterpreters(language, context, { ...options, ...more });
  let found = await search({ isEnough, refresh: choice.askAgain });
  // One may have been installed since the login shell was last asked.
  if (!found.usable.some(fits)) found = await search({ refresh: true });
  const fitting = found.usable.filter(fits);
  if (fitting.length === 0) throw noInterpreter(language, constraint, found);

  const pinned = matchingPin(fitting, pin);
  if (pin && pinned.length === 0) {
    context.log.warn(`The app was made for ${name} ${pin}, which is not here.`);
  }
  const favoured = pinned.length > 0 ? pinned : fitting;
  const settled =
    favoured.find(isComplete) ?? favoured.find((one) => one.executable === last?.executable);
  const ranked = [...new Set([settled ?? favoured[0]!, ...favoured, ...fitting])];
  const isOpen = prompt !== false && !settled && favoured.length > 1;
  // A user who asked for the picker sees it, even when there is only one interpreter.
  if (!choice.askAgain && (ranked.length === 1 || !(mustAsk || isOpen)))
    return chosen(ranked[0]!, false);
  const shown = ranked.map(({ executable, version, origin }) => ({
    executable,
    version,
    origin: originText(origin),
  }));
  const index = await context.ask({ view: 'pick-runtime', language, options: shown });
  return chosen(ranked[index] ?? ranked[0]!, true);
}

/** A range must be met. A single version, from the config or a lock file, is only preferred. */
function versionsWanted(app: AppSpec, manifest: Manifest) {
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
