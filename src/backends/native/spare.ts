import fs from 'node:fs';
import path from 'node:path';
import type { AppSpec } from '../../config/manifest.js';
import type { ReadyRuntime } from '../../packages/prepare.js';
import { attempt as tryTo } from '../../system/failure.js';
import { namesIn } from '../../system/files.js';
import { splitPaths } from '../../system/search-path.js';
import { deferred } from '../../system/waiting.js';
import type { Spare, StartContext } from '../backend.js';
import { Cleanup } from '../cleanup.js';
import { choosePort } from '../port.js';
import { attemptOnce, type Attempt } from '../supervise.js';
import { LAUNCH_SCRIPTS } from './launch-scripts.js';
import type { ScriptLaunch } from './run-script.js';
import {
  confinementOf,
  isLostPort,
  launchOf,
  startedWith,
  withInterpreterSettings,
} from './server.js';

/** What a launch script reads only once it knows its app, or what changes no result. */
const SET_LATER =
  /^(SHINYDESK_(PORT|DATA_DIR|ENTRY\w*|LAUNCH_CACHE|PACKAGES_VERSION)|R_ENVIRON_USER|R_NSIZE)$/;

/** Starts the interpreter as `first` would get it, and holds it before any code of an app. */
export async function startSpare(
  first: AppSpec,
  given: StartContext,
  ifReady: ReadyRuntime,
): Promise<Spare | undefined> {
  async function readyFor(app: AppSpec, plain: StartContext) {
    const context = withInterpreterSettings(app, plain);
    const { startUpFiles } = LAUNCH_SCRIPTS[app.language];
    const names = [app.dir, context.workingDir ?? app.dir].flatMap((folder) => namesIn(folder));
    if (app.strategy !== first.strategy || names.some((name) => startUpFiles?.test(name))) return;
    const runtime = await ifReady(app, context.manifest, context);
    return runtime && { runtime, context };
  }

  const ready = await readyFor(first, given);
  if (!ready) return undefined;
  const spawn = await confinementOf(first, ready.context);
  const own: Attempt = { ...ready.context, cleanup: new Cleanup(given.log) };
  const held = launchOf(first, ready.runtime, own, {});
  const input = deferred<string>();
  let script;
  try {
    const env = { ...held.env, SHINYDESK_SPARE: '1' };
    script = spawn({ ...held, env, input: input.promise }, ready.runtime.readPaths, own);
  } catch (error) {
    await own.cleanup.run();
    throw error;
  }
  given.log.info(`Started a spare ${held.name}.`);
  let isAlive = true;
  let isTaken = false;
  void script.ended.then(() => (isAlive = false));

  return {
    end: () => (isTaken ? Promise.resolve() : own.cleanup.run()),
    async start(app, plain) {
      // A sandbox shows one app's folders, and no other's.
      if (script.isSandboxed && app !== first) return undefined;
      const { runtime, context } = (await readyFor(app, plain)) ?? {};
      if (!runtime || !context || !isAlive) return undefined;
      if (!startsAlike(held, launchOf(app, runtime, context, held))) return undefined;

      const take = async (attempt: Attempt) => {
        const port = await choosePort(app.id, attempt);
        attempt.signal.throwIfAborted();
        isTaken = true;
        own.answerCall = attempt.answerCall;
        attempt.cleanup.add(() => own.cleanup.run());
        attempt.log.info(`Starting ${app.id} in the spare ${held.name} on port ${port}.`);
        // Stops R from loading more of Shiny than it has to.
        tryTo(() => fs.writeFileSync(path.join(held.scratch, '.chosen'), ''));
        input.resolve(handover(held, launchOf(app, runtime, attempt, { ...held, port })));
        return script.serve(port, attempt);
      };
      // A spare serves once, so after a lost port the app starts in the usual way.
      const starting = attemptOnce(context, take).catch((error) => {
        if (isLostPort(app, error)) return undefined;
        throw error;
      });
      return startedWith(runtime, starting);
    },
  };
}

function startsAlike(held: ScriptLaunch, wanted: ScriptLaunch): boolean {
  const libraries = [held.env.PYTHONPATH, held.env.R_LIBS].flatMap((list) => splitPaths(list));
  return (
    held.command === wanted.command &&
    differingNames(held, wanted).every((name) => SET_LATER.test(name)) &&
    (held.cwd === wanted.cwd || libraries.every((folder) => path.isAbsolute(folder)))
  );
}

const differingNames = ({ env: one }: ScriptLaunch, { env: other }: ScriptLaunch) =>
  Object.keys({ ...one, ...other }).filter((name) => one[name] !== other[name]);

/** What `wait_for_app` of the launch scripts reads. */
function handover(held: ScriptLaunch, wanted: ScriptLaunch): string {
  const env: NodeJS.ProcessEnv = { ...wanted.env, PWD: wanted.cwd };
  const lines = ['PWD', ...differingNames(held, wanted)].flatMap((name) =>
    env[name] === undefined ? [] : `${name}=${encodeURIComponent(env[name])}\n`,
  );
  return lines.join('');
}
